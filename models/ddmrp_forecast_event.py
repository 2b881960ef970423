"""A promotion, holiday or other event."""
