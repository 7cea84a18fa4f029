"""The ship file, validated, as a frozen Ship."""
