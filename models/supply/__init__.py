"""How a buffer is supplied: order terms, lead times, closures, prices and costs."""

from . import lead_time
from . import costs
from . import closed_days
from . import closure
from . import own_source
from . import vendor_terms
from . import route
from . import procurement
from . import reviews
from . import receipts
