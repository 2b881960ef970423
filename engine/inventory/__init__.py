"""Red zones. A rule is one file with a `size` function, and a line in `registry`."""

from .zones import Zones, whole_zones, zones
from .registry import size_red_zones
from .sizing import CostCurve, RedZone, Sizing

__all__ = [
    "CostCurve",
    "RedZone",
    "Sizing",
    "Zones",
    "size_red_zones",
    "whole_zones",
    "zones",
]
