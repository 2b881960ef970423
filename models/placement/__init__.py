"""Which products could have a buffer, and how a buffer takes over from a rule."""

from . import components
from . import exceptions
from . import reordering_rule
from . import routes
from . import stock_buffer
