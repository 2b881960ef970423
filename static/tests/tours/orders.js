import { addTour, click, menu } from "./patient";

const line = (name) => `.o_data_row:has([name=product_id]:contains(${name}))`;

addTour("ddmrp_forecast_orders", [
    ...menu("Orders"),
    click(".o_data_row:contains(Order today):contains(3,000.00) [name=display_name]"),
    { trigger: `${line("Soon")}:contains(Fills the minimum)` },
    click(`${line("Soon")} [name=quantity]`),
    { trigger: ".o_selected_row [name=quantity] input", run: "edit 20 && press Tab" },
    click("h1"),
    { trigger: ".o_group [name=value]:not(:contains(3,000.00))" },
    click("button[name=action_fill]"),
    { trigger: `${line("Low")} [name=quantity]:contains(280)` },
    { trigger: `${line("Soon")}:contains(Set by you)` },
    click("button[name=action_create_order]"),
    click("button[name=button_confirm]"),
    { trigger: ".o_arrow_button_current:contains(Purchase Order)" },
    click(".o_breadcrumb a:contains(Orders), .breadcrumb-item a:contains(Orders)"),
    click("button:contains(Orders to Change)"),
    click(`${line("Low")}:contains(Hurry) button[name=action_apply]`),
    click(".modal-footer .btn-primary"),
    { trigger: `${line("Low")}:not(:has(button[name=action_apply]))` },
]);
