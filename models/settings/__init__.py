"""Policies, inherited settings, and the options of a company and a warehouse."""

from . import options
from . import inherited
from . import sizing
from . import approval
from . import history
from . import policy
from . import method
from . import adu_method
from . import product_category
from . import res_partner
from . import res_company
from . import stock_warehouse
from . import stock_buffer
from . import lazy_fields
from . import group_totals
