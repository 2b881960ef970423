"""From a forecast to a buffer's zones.

`sales_pattern` and `level_risk` learn how demand varies, and `futures` samples it.
`tradeoff` runs the `simulator` over those futures at many reorder levels. A rule in
`rules` then chooses a level. A new rule is a file there and a line in `registry`.
"""

from .zones import Zones, whole_zones, zones
from .peers import PeerRisk, learn_from_peers
from .registry import size_red_zones
from .sizing import CostCurve, RedZone, Sizing

__all__ = [
    "CostCurve",
    "PeerRisk",
    "RedZone",
    "Sizing",
    "Zones",
    "learn_from_peers",
    "size_red_zones",
    "whole_zones",
    "zones",
]
