"""Past and coming demand: moves, imports, corrections, events, overrides and bookings."""

from . import edits_together
from . import edit
from . import correction
from . import override
from . import driver
from . import imports
from . import events
from . import bookings
from . import life_cycle
from . import stock_buffer
