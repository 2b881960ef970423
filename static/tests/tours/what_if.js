import { registry } from "@web/core/registry";

const ROW = ".o_list_view > .o_content .o_data_row:contains(Toured)";

registry.category("web_tour.tours").add("ddmrp_forecast_what_if", {
    steps: () => [
        { trigger: `${ROW}:contains(Classic) .o_list_record_selector input`, run: "click" },
        { trigger: ".o_control_panel button:contains(What If)", run: "click" },
        { trigger: ".modal [name=days] input", run: "edit 120" },
        { trigger: ".modal button[name=action_replay]", run: "click" },
        { trigger: ".modal [name=summary]:contains(would have saved)", timeout: 30000 },
        { trigger: ".modal [name=stock_chart] canvas" },
        { trigger: ".modal .nav-link[name=service]", run: "click" },
        { trigger: ".modal [name=service_chart] canvas" },
        { trigger: ".modal .o_data_row:contains(95% service) [name=action_adopt]", run: "click" },
        { trigger: ".modal:contains(No order is placed) .modal-footer .btn-primary", run: "click" },
        { trigger: "body:not(:has(.modal))" },
        { trigger: `${ROW} [name=red_zone_method]:contains(Service level)`, run: "click" },
        { trigger: ".nav-link[name=settings]", run: "click" },
        { trigger: ".o_ddmrp_setting:has([name=red_zone_method]):contains(Set here)" },
        { trigger: ".o_ddmrp_setting:has([name=holding_rate]):contains(Company settings)" },
    ],
});
