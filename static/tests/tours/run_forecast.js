import { addTour, click } from "./patient";

const ROW = ".o_list_view > .o_content .o_data_row:contains(Toured)";

addTour("ddmrp_forecast_run", [
    { content: "The classic zones", trigger: `${ROW} [name=red_zone_qty]:contains(7.50)` },
    { trigger: `${ROW} .o_ddmrp_zone_bar[aria-label*='Red up to 7.5,']` },
    click(`${ROW} .o_list_record_selector input`),
    click(".o_control_panel button:contains(Run Forecast)"),
    click(".modal button[name=action_preview]"),
    { content: "Current beside proposed", trigger: ".modal [name=old_red]:contains(7.50)" },
    click(".modal button[name=action_apply]"),
    { trigger: "body:not(:has(.modal))" },
    { content: "The zones changed", trigger: `${ROW} [name=red_zone_qty]:not(:contains(7.50))` },
    { trigger: `${ROW} [name=planning_priority_level]:contains(Red)` },
    click(`${ROW} [name=red_zone_method]:contains(Lowest expected cost)`),
    { trigger: "[name=forecast_chart] canvas" },
    { trigger: "[name=forecast_accuracy]:contains(moving average)" },
    click(".nav-link[name=red_zone_cost]"),
    { trigger: "[name=cost_chart] canvas" },
    click("button[name=action_red_zone_calculator]"),
    { trigger: ".modal [name=cost_chart] canvas" },
    { trigger: ".modal [name=unit_profit] input", run: "edit 90 && press Tab" },
    { trigger: ".modal [name=red_zone_breakdown]:contains(90.00)" },
    click(".modal button[name=action_apply]"),
    { trigger: "body:not(:has(.modal)) [name=red_zone_breakdown]:contains(90.00)" },
]);
