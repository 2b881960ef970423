/** One of the overview's charts of results by month. */
import { Component, onWillStart, useEffect, useRef, xml } from "@odoo/owl";
import { loadBundle } from "@web/core/assets";
import { toConfig } from "../chart/chart_field";

export class Trend extends Component {
    static template = xml`
        <div class="o_ddmrp_chart position-relative">
            <canvas t-ref="canvas" role="img" t-att-aria-label="props.chart.title" />
        </div>`;
    static props = { chart: Object };

    setup() {
        const canvas = useRef("canvas");
        onWillStart(() => loadBundle("web.chartjs_lib"));
        useEffect(
            () => {
                const chart = new Chart(canvas.el, toConfig(this.props.chart));
                return () => chart.destroy();
            },
            () => []
        );
    }
}
