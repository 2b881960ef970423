"""How a buffer is supplied: lead times, closures, prices and costs."""

from . import lead_time
from . import costs
from . import closed_days
from . import closure
