"""Which products could have a buffer, what it would be like, and what it would change."""
