import { registry } from "@web/core/registry";

const ROW = ".o_list_view > .o_content .o_data_row:contains(Toured)";

registry.category("web_tour.tours").add("ddmrp_forecast_run", {
    steps: () => [
        { content: "The classic zones", trigger: `${ROW} [name=red_zone_qty]:contains(7.50)` },
        { trigger: `${ROW} .o_ddmrp_zone_bar[aria-label*='Red up to 7.5,']` },
        { trigger: `${ROW} .o_list_record_selector input`, run: "click" },
        { trigger: ".o_control_panel button:contains(Run Forecast)", run: "click" },
        { trigger: ".modal button[name=action_preview]", run: "click" },
        { content: "Current beside proposed", trigger: ".modal [name=old_red]:contains(7.50)" },
        { trigger: ".modal button[name=action_apply]", run: "click" },
        { trigger: "body:not(:has(.modal))" },
        { content: "The zones changed", trigger: `${ROW} [name=red_zone_qty]:not(:contains(7.50))` },
        { trigger: `${ROW} [name=planning_priority_level]:contains(Red)` },
        { trigger: `${ROW} [name=red_zone_method]:contains(Lowest expected cost)`, run: "click" },
        { trigger: "[name=forecast_chart] canvas" },
        { trigger: "[name=forecast_accuracy]:contains(moving average)" },
        { trigger: ".nav-link[name=red_zone_cost]", run: "click" },
        { trigger: "[name=cost_chart] canvas" },
        { trigger: "button[name=action_red_zone_calculator]", run: "click" },
        { trigger: ".modal [name=cost_chart] canvas" },
        { trigger: ".modal [name=unit_profit] input", run: "edit 90 && press Tab" },
        { trigger: ".modal [name=reason]:contains(90.00)" },
        { trigger: ".modal button[name=action_apply]", run: "click" },
        { trigger: "body:not(:has(.modal)) [name=red_zone_reason]:contains(90.00)" },
    ],
});
