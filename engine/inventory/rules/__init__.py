"""The red-zone rules. Each is a file with a `size` function."""
