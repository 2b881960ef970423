# A mixin is loaded before the models that use it.
from . import background
from . import (
    apply_changes,
    compare_methods,
    compare_methods_line,
    red_zone_calculator,
    res_config_settings,
    review_history,
    review_history_period,
    run_forecast,
    run_forecast_line,
    what_if,
    what_if_line,
)
