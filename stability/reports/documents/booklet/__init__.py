"""The damage control booklet [2.3.4.4]."""
