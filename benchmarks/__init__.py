"""Measurements of accuracy, cost and speed, run by bin/bench."""
