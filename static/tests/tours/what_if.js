import { addTour, click } from "./patient";

const setting = (name) => `.o_ddmrp_setting:has([name=${name}])`;
const ROW = ".o_list_view > .o_content .o_data_row:contains(Toured)";

addTour("ddmrp_forecast_what_if", [
    click(`${ROW}:contains(Classic) .o_list_record_selector input`),
    click(".o_control_panel button:contains(What If)"),
    { trigger: ".modal [name=days] input", run: "edit 120" },
    click(".modal button[name=action_replay]"),
    { trigger: ".modal [name=summary]:contains(would have saved)" },
    { trigger: ".modal [name=stock_chart] canvas" },
    click(".modal .nav-link[name=service]"),
    { trigger: ".modal [name=service_chart] canvas" },
    click(".modal .o_data_row:contains(95% service) [name=action_adopt]"),
    click(".modal:contains(No order is placed) .modal-footer .btn-primary"),
    { trigger: "body:not(:has(.modal))" },
    click(`${ROW} [name=red_zone_method]:contains(Service level)`),
    click(".nav-link[name=settings]"),
    { trigger: `${setting("red_zone_method")}:contains(Set here)` },
    { trigger: `${setting("holding_rate")}:contains(Company settings)` },
    { trigger: `${setting("order_cost")} input`, run: "edit 12" },
    click(`${setting("holding_rate")} button[name=pin]`),
    { trigger: `${setting("holding_rate")}:contains(Set here)` },
    { trigger: `${setting("review_days")} input`, run: "edit 7 && press Tab" },
    click(`${setting("review_days")} button[name=inherit]`),
    { trigger: `${setting("review_days")}:contains(Default)` },
    click(".o_form_button_save"),
    { trigger: ".o_form_saved" },
]);
