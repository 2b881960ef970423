/** Categories by month. What is typed stays here until it is previewed and agreed. */
import { Component, onWillStart, useState } from "@odoo/owl";
import { ConfirmationDialog } from "@web/core/confirmation_dialog/confirmation_dialog";
import { deserializeDate } from "@web/core/l10n/dates";
import { _t } from "@web/core/l10n/translation";
import { downloadFile } from "@web/core/network/download";
import { registry } from "@web/core/registry";
import { useService } from "@web/core/utils/hooks";
import { useSetupAction } from "@web/search/action_hook";
import { Layout } from "@web/search/layout";
import { FileUploader } from "@web/views/fields/file_handler";
import { formatFloat } from "@web/views/fields/formatters";
import { parseFloat } from "@web/views/fields/parsers";
import { standardActionServiceProps } from "@web/webclient/actions/action_service";

const MODEL = "ddmrp.forecast.grid";
const LINES = ["last_year", "forecast", "agreed"];
// An open category shows so many rows at first, and as many more with each click.
const PAGE = 40;
const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

const sum = (figures) => figures.reduce((total, figure) => total + figure, 0);

export class DemandReview extends Component {
    static template = "ddmrp_forecast.DemandReview";
    static components = { FileUploader, Layout };
    static props = { ...standardActionServiceProps };

    setup() {
        this.orm = useService("orm");
        this.action = useService("action");
        this.dialog = useService("dialog");
        this.notification = useService("notification");
        this.ui = useService("ui");
        this.sum = sum;
        // `open` has the number of rows shown under a key, and `typed` the figures by cell.
        this.state = useState(
            this.props.state?.review || { measure: "", search: "", open: {}, typed: {}, turn: 0 }
        );
        useSetupAction({
            getLocalState: () => ({ review: JSON.parse(JSON.stringify(this.state)) }),
            beforeLeave: () => this.mayDiscard(),
        });
        onWillStart(() => this.load());
    }

    async load() {
        this.data = await this.orm.call(MODEL, "get_grid");
        this.byKey = {};
        for (const row of this.data.rows) {
            const parent = this.byKey[row.parent];
            Object.assign(row, { children: [], depth: parent ? parent.depth + 1 : 0 });
            this.byKey[row.key] = row;
            parent?.children.push(row);
        }
        for (const row of this.data.rows.toReversed().filter((one) => one.children.length)) {
            this.addUp(row);
        }
        const total = this.byKey.total;
        this.state.measure ||= total?.revenue ? "revenue" : "units";
        // Open the total, and any category that is the only one under it.
        for (let row = total; row?.children.length; row = row.children[0]) {
            this.state.open[row.key] ??= PAGE;
            if (row.children.length > 1) {
                break;
            }
        }
        this.state.typed = {};
        this.state.turn++;
    }

    addUp(row) {
        const units = new Set(row.children.map((child) => child.unit));
        row.unit = units.size === 1 ? row.children[0].unit : _t("mixed units");
        for (const measure of ["revenue", "units"]) {
            const parts = row.children.map((child) => child[measure]).filter(Boolean);
            const line = (name) => this.data.months.map((_, at) => sum(parts.map((p) => p[name][at])));
            row[measure] = parts.length && Object.fromEntries(LINES.map((name) => [name, line(name)]));
        }
    }

    /** The rows to draw. A row with `more` stands for those of its parent that are not shown. */
    get rows() {
        const { measure, open } = this.state;
        const search = this.state.search.trim().toLowerCase();
        const named = (row) => row.name.toLowerCase().includes(search);
        const fits = (row) => row[measure] && (named(row) || row.children.some(fits));
        const walk = (row, found) => {
            const children = row.children.filter((one) => (found ? one[measure] : fits(one)));
            const most = open[row.key] || (found ? 0 : PAGE);
            const shown = children.slice(0, most).flatMap((one) => walk(one, found || named(one)));
            const more = most && children.length - most;
            const rest = more > 0 ? [{ key: `${row.key}+`, parent: row.key, more, most }] : [];
            return [{ ...row, isOpen: most > 0 }, ...shown, ...rest];
        };
        return this.byKey.total?.[measure] ? walk(this.byKey.total, !search) : [];
    }

    get changes() {
        return Object.keys(this.state.typed).length;
    }

    get unpriced() {
        const products = this.data.rows.filter((row) => !row.children.length);
        return products.filter((row) => !row[this.state.measure]).length;
    }

    isTyped(row, month) {
        return `${row.key} ${month}` in this.state.typed;
    }

    /** A row's agreed figures, with what is typed in it or in the rows below it. */
    agreed(row) {
        const figures = [...row[this.state.measure].agreed];
        for (const [cell, figure] of Object.entries(this.state.typed)) {
            const [key, month] = cell.split(" ");
            let above = this.byKey[key];
            while (above && above.key !== row.key) {
                above = this.byKey[above.parent];
                if (above && this.isTyped(above, month)) {
                    above = null;
                }
            }
            if (above) {
                figures[month] += figure - this.byKey[key][this.state.measure].agreed[month];
            }
        }
        return figures;
    }

    heading(month) {
        return deserializeDate(month).toFormat("LLL yyyy");
    }

    format(figure) {
        const places = this.state.measure === "units" && figure < 100 ? 1 : 0;
        return formatFloat(figure, { digits: [16, places], trailingZeros: false });
    }

    tone(row, month, figure) {
        if (this.isTyped(row, month)) {
            return "o_ddmrp_typed";
        }
        const forecast = row[this.state.measure].forecast[month];
        return this.format(figure) === this.format(forecast) ? "" : "o_ddmrp_overridden";
    }

    toggle(row) {
        this.state.open[row.key] = row.isOpen ? 0 : PAGE;
    }

    showMore(row) {
        this.state.open[row.parent] = row.most + PAGE;
    }

    /** Take a figure, or a change such as +10%. An emptied cell goes back to what is agreed. */
    type(row, month, input) {
        const text = input.value.trim();
        const cell = `${row.key} ${month}`;
        const agreed = row[this.state.measure].agreed[month];
        try {
            const number = parseFloat(text.replace(/^\+|\s*%$/g, ""));
            const figure = text.endsWith("%") ? agreed * (1 + number / 100) : number;
            if (!(figure >= 0) || (text.startsWith("+") && !text.endsWith("%"))) {
                throw new RangeError(text);
            }
            if (text) {
                this.state.typed[cell] = figure;
            } else {
                delete this.state.typed[cell];
            }
        } catch {
            const message = _t("Type a figure of 0 or more, or a change such as +10%.");
            this.notification.add(message, { type: "danger" });
        }
        input.value = this.format(this.agreed(row)[month]);
    }

    async setMeasure(measure) {
        if (measure !== this.state.measure && (await this.mayDiscard())) {
            Object.assign(this.state, { measure, typed: {} });
        }
    }

    confirm(body, confirmLabel) {
        return new Promise((resolve) => {
            const props = { body, confirmLabel, confirm: () => resolve(true), cancel: () => {} };
            this.dialog.add(ConfirmationDialog, props, { onClose: () => resolve(false) });
        });
    }

    async mayDiscard() {
        const question = _t("The figures that you typed are not agreed yet. Discard them?");
        return !this.changes || this.confirm(question, _t("Discard"));
    }

    async call(method, ...args) {
        this.ui.block();
        try {
            return await this.orm.call(MODEL, method, args);
        } finally {
            this.ui.unblock();
        }
    }

    async showPreview(method, source) {
        const action = await this.call(method, this.state.measure, source);
        return this.action.doAction(action, { onClose: (infos) => infos?.agreed && this.load() });
    }

    preview() {
        const cells = Object.entries(this.state.typed).map(([cell, figure]) => {
            const [key, month] = cell.split(" ");
            return [key, this.data.months[month], figure];
        });
        return this.showPreview("preview_cells", cells);
    }

    async undo() {
        const { number, reason } = this.data.latest;
        const question = _t("Delete the overrides that you last agreed, under “%s”?", reason);
        if (await this.confirm(question, _t("Undo"))) {
            await this.call("undo", number);
            await this.load();
        }
    }

    async exportSheet() {
        const content = await this.call("export_sheet", this.state.measure);
        const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
        const name = `${_t("Demand Review")} ${this.data.months[0].slice(0, 7)}.xlsx`;
        return downloadFile(new Blob([bytes], { type: XLSX }), name, XLSX);
    }

    openFigures() {
        return this.action.doAction("ddmrp_forecast.action_open_figures");
    }
}

registry.category("actions").add("ddmrp_forecast_demand_review", DemandReview);
