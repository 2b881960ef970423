"""Which products could have a buffer, and how a buffer takes over from a rule."""

from . import stock_buffer
