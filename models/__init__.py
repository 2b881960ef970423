# A mixin is loaded before the models that use it.
from . import guard
from . import dated_edit, forecast_options, inherited_settings, sizing_settings
from . import (
    demand_history,
    demand_history_replaced,
    demand_import,
    demand_season,
    approval_settings,
    forecast_chunk,
    forecast_correction,
    forecast_decision,
    forecast_driver,
    forecast_exception,
    forecast_method,
    forecast_override,
    forecast_overview,
    forecast_policy,
    forecast_result,
    forecast_result_approval,
    forecast_result_locking,
    forecast_result_retention,
    forecast_run,
    forecast_run_actions,
    forecast_run_activities,
    forecast_run_jobs,
    history_settings,
    ir_cron,
    product_adu_calculation_method,
    product_category,
    res_company,
    stock_buffer_adu,
    stock_buffer_classes,
    stock_buffer_costs,
    stock_buffer_demand,
    stock_buffer_display,
    stock_buffer_due,
    stock_buffer_forecast,
    stock_buffer_history,
    stock_buffer_imported,
    stock_buffer_policy,
    stock_buffer_position,
    stock_buffer_red_zone,
    stock_buffer_replay,
    stock_buffer_stock_value,
    stock_buffer_supply,
    stock_demand_estimate,
    stock_warehouse,
)

# These extend methods of the parts above.
from . import stock_buffer_cleaning
from . import forecast_score, stock_buffer_accuracy

# Last, because exceptions are found from what all the other parts conclude.
from . import stock_buffer_exceptions
from . import stock_buffer_way_back
