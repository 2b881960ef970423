"""A time in which a vendor or a factory is shut."""
