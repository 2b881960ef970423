import { addTour, click } from "./patient";

const day = (ahead) => luxon.DateTime.now().plus({ days: ahead }).toFormat("MM/dd/yyyy");
const leg = (adu) => `.o_data_row:contains(Leg) [name=adu]:contains(/^${adu}/)`;

addTour("ddmrp_forecast_promotion", [
    { trigger: leg(20) },
    click(".o_data_row:contains(Stool) [name=adu]"),
    click("button[name=action_view_events]"),
    click(".o_list_button_add"),
    { trigger: "[name=name] input", run: "edit Sale of stools" },
    { trigger: "[name=date_from] input", run: `edit ${day(-1)}` },
    { trigger: "[name=date_to] input", run: `edit ${day(90)}` },
    { trigger: "[name=factor] input", run: "edit 2" },
    click(".o_form_button_save"),
    { trigger: ".o_form_saved" },
    click(".breadcrumb-item.o_back_button"),
    { trigger: ".o_data_row:contains(Sale of stools)" },
    click(".breadcrumb-item.o_back_button"),
    { trigger: "button[name=action_view_events]" },
    click(".breadcrumb-item.o_back_button"),
    { trigger: leg(40) },
]);
