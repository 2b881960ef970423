"""Where to put buffers."""
