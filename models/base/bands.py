"""Whether a figure is near enough to another to count as the same."""

from ...engine.analysis.schedule import within

__all__ = ["within"]
