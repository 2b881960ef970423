/** The overview of all buffers. The server gives each figure the action that opens it. */
import { Component, onWillStart } from "@odoo/owl";
import { deserializeDateTime, toLocaleDateTimeString } from "@web/core/l10n/dates";
import { _t } from "@web/core/l10n/translation";
import { registry } from "@web/core/registry";
import { useService } from "@web/core/utils/hooks";
import { Layout } from "@web/search/layout";
import { formatFloat, formatInteger, formatMonetary } from "@web/views/fields/formatters";
import { standardActionServiceProps } from "@web/webclient/actions/action_service";
import { ChartCanvas } from "../chart/chart_field";

const TONES = {
    "1_red": "danger",
    "2_yellow": "warning",
    "3_green": "success",
    under: "danger",
    within: "success",
    over: "info",
};

export class Overview extends Component {
    static template = "ddmrp_forecast.Overview";
    static components = { ChartCanvas, Layout };
    static props = { ...standardActionServiceProps };

    setup() {
        this.action = useService("action");
        this.tones = TONES;
        this.integer = formatInteger;
        const orm = useService("orm");
        onWillStart(async () => {
            this.data = await orm.call("ddmrp.forecast.overview", "get_figures");
        });
    }

    open(figure) {
        return this.action.doAction(figure.action);
    }

    start() {
        return this.action.doAction("ddmrp_forecast.action_get_started");
    }

    money(amount) {
        return formatMonetary(amount, { currencyId: this.data.currency_id, digits: [16, 0] });
    }

    decimal(value, places) {
        return value === null ? "–" : formatFloat(value, { digits: [16, places] });
    }

    share(figure) {
        return (100 * figure.count) / (this.data.buffers.count || 1);
    }

    get gap() {
        const { value, target } = this.data.stock;
        const amount = this.money(Math.abs(value - target));
        return value < target ? _t("%s under target", amount) : _t("%s over target", amount);
    }

    get atStake() {
        return _t("%s at stake", this.money(this.data.review.at_stake));
    }

    get runSummary() {
        const { running, date, done, total } = this.data.run;
        const values = {
            date: toLocaleDateTimeString(deserializeDateTime(date)),
            done: formatInteger(done),
            total: formatInteger(total),
        };
        return running
            ? _t("Running since %(date)s: %(done)s of %(total)s done", values)
            : _t("Finished %(date)s", values);
    }
}

registry.category("actions").add("ddmrp_forecast_overview", Overview);
