"""A buffer's projected stock and planned orders."""
