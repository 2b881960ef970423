/** Says where a setting's value comes from, and offers to pin it or to inherit it again. */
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

    get inheritLabel() {
        return _t("Go back to the value from: %s", this.origin.source);
    }

    get pinLabel() {
        return _t("Keep this value here, whatever is set elsewhere");
    }

    async setOwn(own) {
        const { record, setting } = this.props;
        // Wait until a value just typed in another setting is stored in own_settings.
        await record.isDirty();
        const settings = { ...record.data.own_settings, [setting]: record.data[setting] };
        if (!own) {
            delete settings[setting];
        }
        await record.update({ own_settings: settings });
    }
}

registry.category("view_widgets").add("ddmrp_setting_source", {
    component: SettingSource,
    extractProps: ({ attrs }) => ({ setting: attrs.setting }),
    fieldDependencies: [{ name: "setting_sources", type: "json" }],
});
