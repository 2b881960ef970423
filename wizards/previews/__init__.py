"""Try a change out, and then apply it: Run Forecast, What If and the like."""

from . import order_cost
from . import run_forecast
from . import run_forecast_line
from . import override_preview
from . import bulk_override
from . import demand_review
from . import calculator
from . import comparison
from . import comparison_line
from . import related
from . import outcome
from . import what_if
from . import what_if_line
