"""What a damage of the rule's extent opens, found from level sections so that no direction is special."""
