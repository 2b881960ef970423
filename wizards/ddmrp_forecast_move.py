"""The moves behind one period of a history."""
