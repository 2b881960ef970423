"""One product that may deserve a buffer."""
