import { waitUntil } from "@web/core/macro";
import { addTour, click, menu } from "./patient";

const RAKE = ".o_list_view > .o_content .o_data_row:contains(Rake)";
const shown = () => parseFloat(document.querySelector(".o_field_widget[name=adu]").innerText);
let adu;

/** A step that waits until the ADU shown has moved in `direction` (1 up, -1 down, 0 any). */
function aduMoves(direction) {
    return {
        content: `The ADU moves: ${direction}`,
        trigger: ".o_field_widget[name=adu]",
        async run() {
            await waitUntil(() => !direction || (shown() - adu) * direction > 1);
            adu = shown();
        },
    };
}

addTour("ddmrp_forecast_history", [
    ...menu("Imported History"),
    click(".o_control_panel button:contains(Import)"),
    {
        trigger: ".modal [name=file]",
        async run() {
            const sheet = await (await fetch("/web/content/ddmrp_forecast.toured_file")).blob();
            const transfer = new DataTransfer();
            transfer.items.add(new File([sheet], "sales.xlsx"));
            const input = this.anchor.querySelector("input[type=file]");
            input.files = transfer.files;
            input.dispatchEvent(new Event("change"));
        },
    },
    { trigger: ".modal [name=file] input:value(sales.xlsx)" },
    click(".modal button[name=action_preview]"),
    click(".modal button[name=action_import]"),
    click("button[name=action_forecast]"),
    click(".modal button[name=action_preview]"),
    click(".modal button[name=action_apply]"),
    ...menu("Planning"),
    click(`${RAKE} [name=adu]`),
    click("button[name=action_review_history]"),
    { trigger: "[name=chart] canvas" },
    aduMoves(0),
    click(".o_data_row:contains(3,000) button[name=action_accept]"),
    { trigger: ".o_data_row:contains(3,000):contains(usual level used)" },
    aduMoves(-1),
    click(".breadcrumb-item.o_back_button"),
    click(".nav-link[name=overrides]"),
    click("[name=override_ids] .o_field_x2many_list_row_add a"),
    { trigger: ".o_selected_row [name=percent] input", run: "edit 50" },
    { trigger: ".o_selected_row [name=reason] input", run: "edit Spring sale" },
    click(".o_form_button_save"),
    aduMoves(1),
]);
