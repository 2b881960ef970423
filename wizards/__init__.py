# The mixins come first, because Odoo needs them before the wizards that use them.
from . import ddmrp_demand_file
from . import ddmrp_forecast_background

from . import base_import_import
from . import ddmrp_demand_wizard
from . import ddmrp_demand_wizard_item
from . import ddmrp_forecast_apply
from . import ddmrp_forecast_bulk_override
from . import ddmrp_forecast_calculator
from . import ddmrp_forecast_comparison
from . import ddmrp_forecast_comparison_line
from . import ddmrp_forecast_figure
from . import ddmrp_forecast_move
from . import ddmrp_forecast_placement
from . import ddmrp_forecast_placement_line
from . import ddmrp_forecast_plan
from . import ddmrp_forecast_review
from . import ddmrp_forecast_review_period
from . import ddmrp_forecast_start
from . import ddmrp_forecast_stop
from . import ddmrp_forecast_supply
from . import ddmrp_forecast_whatif
from . import ddmrp_forecast_whatif_line
from . import ddmrp_forecast_wizard
from . import ddmrp_forecast_wizard_line
from . import res_config_settings
from . import res_config_settings_queue_job
