"""Stock and open orders, the purchase plan, and the exceptions that it finds."""

from . import projection
from . import stock_buffer
from . import line
from . import exceptions
from . import res_partner
