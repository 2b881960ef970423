"""Stored results, the steps that make and apply them, and the hooks of ``ddmrp``."""

from . import result
from . import approval
from . import decision
from . import diagnostics
from . import stock_buffer
from . import buffer_copy
from . import inputs
from . import profile
from . import peers
from . import pipeline
from . import held
from . import after_edit
from . import estimates
from . import adu_hooks
from . import zone_hooks
from . import fact_hooks
from . import schedule
from . import display
from . import breakdown
from . import adu_breakdown
