import { addTour, click } from "./patient";

addTour("ddmrp_forecast_placement", [
    { trigger: ".o_ddmrp_overview:contains(There are no buffers yet)" },
    click(".o_ddmrp_overview button[name=start]"),
    click("button[name=action_advise]"),
    { trigger: ".o_data_row:contains(Toured):contains(Use a buffer) input:checked" },
    click("button[name=action_create]"),
    click(".modal-footer .btn-primary"),
    { trigger: "[name=summary]:contains(Buffers created and sized: 1)" },
    click(".o_statusbar_buttons button:contains(Purchase Plan)"),
    click(".modal button[name=action_plan]"),
    { trigger: ".o_pivot:contains(Purchase)" },
]);
