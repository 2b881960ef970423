"""Demand that reaches a buffer through bills of materials and supply routes."""

from . import stock_buffer
from . import override
from . import branches
