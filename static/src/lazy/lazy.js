/** Values that are costly to compute, read only once they are shown (see models/settings/lazy_fields.py). */
import { Component, markup, onWillStart, useEffect, useState } from "@odoo/owl";
import { deserializeDate, formatDate } from "@web/core/l10n/dates";
import { registry } from "@web/core/registry";
import { user } from "@web/core/user";
import { useService } from "@web/core/utils/hooks";
import { formatMonetary } from "@web/views/fields/formatters";
import { standardWidgetProps } from "@web/views/widgets/standard_widget_props";
import { ChartCanvas } from "../chart/chart_field";

const batches = new Map();

/** The fields of a page share much of their work, so they are read in one call. */
function readTogether(orm, record, names) {
    if (!batches.has(record.id)) {
        const wanted = new Set();
        const values = Promise.resolve().then(async () => {
            batches.delete(record.id);
            const [row] = await orm.read(record.resModel, [record.resId], [...wanted]);
            return row;
        });
        batches.set(record.id, { wanted, values });
    }
    const { wanted, values } = batches.get(record.id);
    names.forEach((name) => wanted.add(name));
    return values;
}

/** Reads the saved record's fields, and again whenever the form is saved or loaded. */
function useLazyValues(component, names) {
    const orm = useService("orm");
    const state = useState({ loads: 0 });
    // Not in the state: a chart's points would be slow to read through its proxies.
    let values = {};
    useEffect(
        (_id, resId, dirty) => {
            let wanted = true;
            if (resId && !(dirty && values.id === resId)) {
                readTogether(orm, component.props.record, names).then((row) => {
                    if (wanted) {
                        values = row || {};
                        state.loads++;
                    }
                });
            }
            return () => (wanted = false);
        },
        () => {
            const { record } = component.props;
            return [record.id, record.resId, record.dirty];
        }
    );
    return () => (state.loads && values.id === component.props.record.resId ? values : {});
}

class LazyField extends Component {
    static template = "ddmrp_forecast.LazyField";
    static components = { ChartCanvas };
    static props = { ...standardWidgetProps, field: String, kind: String, heading: String };

    setup() {
        this.values = useLazyValues(this, [this.props.field]);
    }

    get value() {
        const value = this.values()[this.props.field];
        if (this.props.kind === "money" && value !== undefined) {
            const currencyId = this.props.record.data.currency_id?.id;
            return formatMonetary(value, { currencyId, digits: [16, 6], minDigits: 2 });
        }
        return value && this.props.kind === "html" ? markup(value) : value;
    }
}

/** Says whether a buffer's forecast is out of date, which means reading all its inputs. */
class ForecastNotice extends Component {
    static template = "ddmrp_forecast.ForecastNotice";
    static props = standardWidgetProps;

    setup() {
        this.orm = useService("orm");
        this.values = useLazyValues(this, ["forecast_outdated", "forecast_kept_until"]);
        onWillStart(async () => {
            this.mayForecast = await user.hasGroup("ddmrp.group_stock_buffer_maintainer");
        });
    }

    get keptUntil() {
        const day = this.values().forecast_kept_until;
        return day && formatDate(deserializeDate(day));
    }

    async forecast() {
        const { record } = this.props;
        if (await record.save()) {
            await this.orm.call(record.resModel, "run_forecast", [[record.resId]]);
            await record.model.load();
        }
    }
}

registry.category("view_widgets").add("ddmrp_lazy_field", {
    component: LazyField,
    extractProps: ({ attrs }) => ({ field: attrs.field, kind: attrs.kind, heading: attrs.heading || "" }),
});
registry.category("view_widgets").add("ddmrp_forecast_notice", { component: ForecastNotice });
