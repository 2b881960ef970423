"""One override for many buffers."""
