import { registry } from "@web/core/registry";

const menu = (name) => [
    { trigger: ".o_menu_sections button:contains(Buffers)", run: "click" },
    { trigger: `.dropdown-item:contains(/^${name}$/)`, run: "click" },
];

registry.category("web_tour.tours").add("ddmrp_forecast_morning", {
    steps: () => [
        { trigger: ".o_menu_systray i[aria-label=Activities]", run: "click" },
        { trigger: ".o-mail-ActivityGroup:contains(Forecast Run)", run: "click" },
        { trigger: ".o_data_row [name=buffer_count]", run: "click" },
        { trigger: ".o-mail-Activity:contains(Results to review: 3)" },
        { trigger: ".o_statusbar_buttons button:contains(To Review)", run: "click" },
        { content: "The most money first", trigger: ".o_data_row:first:contains(Dear):contains(lead time)" },
        { trigger: ".o_data_row:contains(Doubtful) button[name=action_reject]", run: "click" },
        { trigger: ".o_list_table:not(:has(.o_data_row:contains(Doubtful)))" },
        { trigger: "thead .o_list_record_selector input", run: "click" },
        { trigger: ".o_control_panel button[name=action_accept]", run: "click" },
        { trigger: ".o_view_nocontent:contains(Nothing to review)" },
        { trigger: ".o_navbar_apps_menu button", run: "click" },
        { trigger: ".o_app:contains(Inventory)", run: "click" },
        ...menu("Exceptions"),
        { trigger: ".o_data_row:contains(Costless):contains(enter a cost) button[name=action_snooze_week]", run: "click" },
        { trigger: ".o_view_nocontent:contains(Nothing needs your attention)" },
        ...menu("Planning"),
        { trigger: ".o_data_row:contains(Cheap) [name=adu]", run: "click" },
        { trigger: ".nav-link[name=ahead]", run: "click" },
        { trigger: "[name=ahead_chart] canvas" },
        { trigger: ".nav-link[name=forecast]", run: "click" },
        { trigger: "button[name=action_revert_forecast]", run: "click" },
        { trigger: ".modal-footer .btn-primary", run: "click" },
        { trigger: ".alert-warning:contains(has changed since the last forecast)" },
        ...menu("Decisions"),
        { trigger: ".o_data_row:first:contains(Reverted):contains(Cheap):contains(maintainer)" },
    ],
});
