/** Reloads its record every few seconds while it is shown, to follow background work. */
import { Component, onMounted, onWillUnmount, xml } from "@odoo/owl";
import { browser } from "@web/core/browser/browser";
import { ConnectionLostError } from "@web/core/network/rpc";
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
        browser.clearTimeout(this.timer);
        this.timer = browser.setTimeout(
            () => this.poll().catch((error) => this.onError(error)),
            INTERVAL_MS
        );
    }

    /** Keep polling after an error, because the work resumes when the server restarts. */
    onError(error) {
        if (!(error instanceof ConnectionLostError)) {
            throw error;
        }
        this.wait();
    }

    async poll() {
        const { resModel, resId, model } = this.props.record;
        const [{ state }] = await this.orm.silent.read(resModel, [resId], ["state"]);
        if (state !== "running" && this.env.inDialog) {
            // Reopen the dialog, because the outcome needs another size.
            return this.action.doAction(await this.orm.call(resModel, "action_refresh", [resId]));
        }
        if (state === "running") {
            this.wait();
        }
        await model.load();
    }
}

registry.category("view_widgets").add("ddmrp_poll", { component: Poll });
