/** Says where a setting's value comes from, and offers a way back to the inherited one. */
import { Component } from "@odoo/owl";
import { _t } from "@web/core/l10n/translation";
import { registry } from "@web/core/registry";
import { standardWidgetProps } from "@web/views/widgets/standard_widget_props";

export class SettingSource extends Component {
    static template = "ddmrp_forecast.SettingSource";
    static props = { ...standardWidgetProps, setting: String };

    get origin() {
        return this.props.record.data.setting_sources?.[this.props.setting];
    }

    get isException() {
        return this.props.record.data[this.props.setting] !== this.origin.inherited;
    }

    get resetLabel() {
        return _t("Go back to the value from: %s", this.origin.source);
    }

    reset() {
        return this.props.record.update({ [this.props.setting]: this.origin.inherited });
    }
}

registry.category("view_widgets").add("ddmrp_setting_source", {
    component: SettingSource,
    extractProps: ({ attrs }) => ({ setting: attrs.setting }),
    fieldDependencies: [{ name: "setting_sources", type: "json" }],
});
