"""A vendor's promised and real lead times."""
