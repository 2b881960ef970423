"""Buying: one order for each vendor, transfers between warehouses, and changes to the orders that are open."""

from . import placing
from . import plan
from . import branch_plan
from . import transferring
from . import res_company
from . import res_partner
from . import stock_buffer
