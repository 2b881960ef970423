"""Stock and open orders, the purchase plan, its cash, and the exceptions that it finds."""

from . import projection
from . import stock_buffer
from . import line
from . import payment
from . import exceptions
from . import res_partner
