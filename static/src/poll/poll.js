/** Reloads its record every few seconds while it is shown, to follow background work. */
import { Component, onMounted, onWillUnmount, xml } from "@odoo/owl";
import { browser } from "@web/core/browser/browser";
import { registry } from "@web/core/registry";
import { useService } from "@web/core/utils/hooks";
import { standardWidgetProps } from "@web/views/widgets/standard_widget_props";

const INTERVAL_MS = 2500;

export class Poll extends Component {
    static template = xml`<span/>`;
    static props = standardWidgetProps;

    setup() {
        this.orm = useService("orm");
        this.action = useService("action");
        onMounted(() => this.wait());
        onWillUnmount(() => browser.clearTimeout(this.timer));
    }

    wait() {
        this.timer = browser.setTimeout(() => this.poll(), INTERVAL_MS);
    }

    async poll() {
        const { resModel, resId, model } = this.props.record;
        const [{ state }] = await this.orm.silent.read(resModel, [resId], ["state"]);
        if (state !== "running" && this.env.inDialog) {
            // The outcome wants a dialog of another size.
            return this.action.doAction(await this.orm.call(resModel, "action_refresh", [resId]));
        }
        if (state === "running") {
            this.wait();
        }
        await model.load();
    }
}

registry.category("view_widgets").add("ddmrp_poll", { component: Poll });
