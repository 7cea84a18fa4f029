"""The limiting KG and GM."""
