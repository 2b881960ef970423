from . import red_zone_calculator, res_config_settings, run_forecast, run_forecast_line
