"""Buying: one order for each vendor, and changes to the orders that are open."""

from . import placing
from . import plan
from . import res_company
from . import res_partner
from . import stock_buffer
