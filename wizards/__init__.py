# A mixin is loaded before the models that use it.
from . import background, import_history_file
from . import (
    apply_changes,
    compare_methods,
    compare_methods_line,
    import_history,
    import_history_item,
    queue_job_settings,
    red_zone_calculator,
    res_config_settings,
    review_history,
    review_history_period,
    run_forecast,
    run_forecast_line,
    standard_import,
    stop_forecast,
    what_if,
    what_if_line,
)

# This extends the what-if.
from . import get_started
from . import forecast_figure
