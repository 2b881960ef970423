/** Pictures that the server works out only when they are shown (see display/pictures.py). */
import { Component, useEffect, useState } from "@odoo/owl";
import { registry } from "@web/core/registry";
import { useService } from "@web/core/utils/hooks";
import { standardWidgetProps } from "@web/views/widgets/standard_widget_props";
import { standardActionServiceProps } from "@web/webclient/actions/action_service";
import { ChartCanvas } from "./chart_field";

/** Shows the pictures that a method returns for some records. */
class Pictures extends Component {
    static template = "ddmrp_forecast.Pictures";
    static components = { ChartCanvas };
    static props = { model: String, method: String, ids: Array };

    setup() {
        this.orm = useService("orm");
        this.action = useService("action");
        this.state = useState({ loading: true });
        // Not in the state: thousands of points would be slow to read through its proxies.
        this.pictures = [];
        useEffect(
            () => {
                this.load();
            },
            () => []
        );
    }

    async load() {
        const { model, method, ids } = this.props;
        try {
            this.pictures = await this.orm.call(model, method, [ids]);
        } finally {
            this.state.loading = false;
        }
    }

    openBuffer(id) {
        this.action.doAction({
            type: "ir.actions.act_window",
            res_model: "stock.buffer",
            res_id: id,
            views: [[false, "form"]],
        });
    }
}

/** A notebook makes only its open page, so nothing is worked out until this one is. */
class Diagnostics extends Component {
    static template = "ddmrp_forecast.Diagnostics";
    static components = { Pictures };
    static props = standardWidgetProps;
}

class Portfolio extends Component {
    static template = "ddmrp_forecast.Portfolio";
    static components = { Pictures };
    static props = standardActionServiceProps;
}

registry.category("view_widgets").add("ddmrp_forecast_diagnostics", { component: Diagnostics });
registry.category("actions").add("ddmrp_forecast_portfolio", Portfolio);
