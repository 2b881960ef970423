"""Demand from outside Odoo, and how it joins the stock moves."""

from . import rows
from . import replaced
from . import batch
from . import season
from . import joining
