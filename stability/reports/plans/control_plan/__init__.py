"""The damage control plan [C 2.3.4.3]: what it shows, and how it is laid out on paper."""
