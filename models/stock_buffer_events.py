"""The events that concern a buffer."""
