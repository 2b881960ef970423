import { waitUntil } from "@web/core/macro";
import { registry } from "@web/core/registry";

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

registry.category("web_tour.tours").add("ddmrp_forecast_history", {
    steps: () => [
        { trigger: ".o_menu_sections button:contains(Buffers)", run: "click" },
        { trigger: ".dropdown-item:contains(Import History)", run: "click" },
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
        { trigger: ".modal button[name=action_preview]", run: "click" },
        { trigger: ".modal button[name=action_import]", run: "click" },
        { trigger: "button[name=action_forecast]", run: "click" },
        { trigger: ".modal button[name=action_preview]", run: "click" },
        { trigger: ".modal button[name=action_apply]", run: "click" },
        { trigger: "body:not(:has(.modal)) .o_menu_sections button:contains(Buffers)", run: "click" },
        { trigger: ".dropdown-item:contains(/^Planning$/)", run: "click" },
        { trigger: `${RAKE} [name=adu]`, run: "click" },
        { trigger: "button[name=action_review_history]", run: "click" },
        { trigger: "[name=chart] canvas" },
        aduMoves(0),
        { trigger: ".o_data_row:contains(3,000) button[name=action_accept]", run: "click" },
        { trigger: ".o_data_row:contains(3,000):contains(accepted)" },
        aduMoves(-1),
        { trigger: ".breadcrumb-item.o_back_button", run: "click" },
        {
            content: "The form shows its cached record first",
            trigger: ".nav-link[name=overrides]",
            run: () => waitUntil(() => shown() === adu),
        },
        { trigger: ".nav-link[name=overrides]", run: "click" },
        { trigger: "[name=override_ids] .o_field_x2many_list_row_add a", run: "click" },
        { trigger: ".o_selected_row [name=percent] input", run: "edit 50" },
        { trigger: ".o_selected_row [name=reason] input", run: "edit Spring sale" },
        { trigger: ".o_form_button_save", run: "click" },
        aduMoves(1),
    ],
});
