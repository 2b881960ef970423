from . import (
    test_access,
    test_adu,
    test_companion_adjustment,
    test_ddmrp_suite,
    test_history,
    test_red_zone,
    test_report,
    test_scheduled_action,
    test_tour_run_forecast,
    test_wizards,
    test_wording,
)
