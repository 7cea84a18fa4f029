"""Each module is a command: its function of the same name. None imports anything heavy until it runs."""
