"""Buying: an order for each vendor, transfers, and changes to open orders."""

from . import placing
from . import plan
from . import branch_plan
from . import needless
from . import transferring
from . import res_company
from . import res_partner
from . import stock_buffer
