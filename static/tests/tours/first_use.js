import { registry } from "@web/core/registry";

const click = (trigger) => ({ trigger, run: "click", timeout: 30000 });

registry.category("web_tour.tours").add("ddmrp_forecast_first_use", {
    steps: () => [
        click(".o_ddmrp_overview button[name=start]"),
        { trigger: "[name=match_count]:contains(2)" },
        click("button[name=action_check]"),
        click("tr:contains(No demand) button[name=action_open_finding]"),
        { trigger: ".o_data_row:contains(Idle)" },
        click(".breadcrumb-item:contains(Get Started) a"),
        click("button[name=action_replay]"),
        { trigger: ".modal [name=stock_chart] canvas", timeout: 30000 },
        { trigger: ".modal:not(:has([name=action_adopt]))" },
        click(".modal-footer button[name=close]"),
        { trigger: "body:not(:has(.modal)) [name=replay_summary]" },
        click("button[name=action_switch]"),
        click(".modal-footer .btn-primary"),
        { trigger: "h2:contains(now use the forecast)", timeout: 30000 },
        click(".breadcrumb-item:contains(Overview) a"),
        click("section[name=colours] button:contains(using the forecast):contains(1)"),
        click(".o_data_row:contains(Toured):contains(Lowest) .o_list_record_selector input"),
        click(".o_control_panel button:contains(Actions)"),
        click(".dropdown-item:contains(Stop Using the Forecast)"),
        click(".modal button[name=action_stop]"),
        { trigger: ".modal:contains(no longer use the forecast)" },
        click(".modal-footer button[name=close]"),
        { trigger: "body:not(:has(.modal)):not(:has(.o_data_row:contains(Toured)))" },
    ],
});
