/** A buffer's three zones as one bar, with a marker at its net flow position. */
import { Component } from "@odoo/owl";
import { _t } from "@web/core/l10n/translation";
import { registry } from "@web/core/registry";
import { formatFloat } from "@web/core/utils/numbers";
import { standardFieldProps } from "@web/views/fields/standard_field_props";

// The bar goes on past the top of green, to show a buffer that is over it.
const HEADROOM = 1.15;
const TOPS = ["top_of_red", "top_of_yellow", "top_of_green"];

export class ZoneBarField extends Component {
    static template = "ddmrp_forecast.ZoneBarField";
    static props = standardFieldProps;

    get bar() {
        const data = this.props.record.data;
        const [red, yellow, green] = TOPS.map((name) => data[name]);
        const netFlow = data[this.props.name];
        const share = (quantity) => (100 * quantity) / (green * HEADROOM);
        const number = (quantity) => formatFloat(quantity, { trailingZeros: false });
        return {
            empty: green <= 0,
            zones: { red: share(red), yellow: share(yellow - red), green: share(green - yellow) },
            marker: Math.min(Math.max(share(netFlow), 0), 100),
            label: _t(
                "Net flow %(netFlow)s. Red up to %(red)s, yellow up to %(yellow)s, green up to %(green)s.",
                {
                    netFlow: number(netFlow),
                    red: number(red),
                    yellow: number(yellow),
                    green: number(green),
                }
            ),
        };
    }
}

registry.category("fields").add("ddmrp_zone_bar", {
    component: ZoneBarField,
    supportedTypes: ["float"],
    fieldDependencies: TOPS.map((name) => ({ name, type: "float" })),
});
