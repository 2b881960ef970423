"""What the wizards that try a change out need of a buffer."""

from . import related
from . import stock_buffer
