"""Where to Put Buffers."""

from . import placement
from . import placement_line
from . import start_and_stop
from . import outcome
