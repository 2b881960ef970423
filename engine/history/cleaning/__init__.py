"""Correct a history before it is forecast, and record what was changed."""
