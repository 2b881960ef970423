import { addTour, click } from "./patient";

addTour("ddmrp_forecast_events", [
    click(".o_data_row:contains(Promoted) [name=adu]"),
    click("button[name=action_review_history]"),
    click(".o_data_row button[name=action_record_event]"),
    { trigger: ".o_data_row [name=reason]:contains(Event)" },
    click(".breadcrumb-item.o_back_button"),
    { trigger: "[name=forecast_reason]:contains(times the usual)" },
    click("button[name=action_view_events]"),
    { trigger: ".o_data_row:contains(Promotion)" },
    click(".o_list_button_add"),
    { trigger: "[name=name] input", run: "edit Promotion" },
    { trigger: "[name=repeat] input", run: "click" },
    click(".o_select_menu_item:contains(Black Friday)"),
    click(".o_form_button_save"),
    { trigger: ".o_form_saved" },
]);
