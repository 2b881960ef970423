/** Draws a chart that the server describes as plain data (see display/charts.py). */
import { Component, onWillStart, useEffect, useRef } from "@odoo/owl";
import { loadBundle } from "@web/core/assets";
import { formatDate } from "@web/core/l10n/dates";
import { registry } from "@web/core/registry";
import { formatFloat } from "@web/core/utils/numbers";
import { standardFieldProps } from "@web/views/fields/standard_field_props";

const DASHES = { dashed: [7, 4], dotted: [2, 3] };
const MARKERS = { dot: "circle", diamond: "rectRot", square: "rect", triangle: "triangle" };
// A series with more markers than this gets small ones.
const CROWD = 60;
// Many buffers can lie on one point. A tooltip names at most this many.
const MOST_IN_TOOLTIP = 20;

function formatNumber(value) {
    const size = Math.abs(value);
    const decimals = size >= 100 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 4;
    return formatFloat(value, { digits: [16, decimals], trailingZeros: false });
}

function formatDay(days) {
    return formatDate(luxon.DateTime.fromObject({ year: 1970 }).plus({ days }));
}

/** A band is two datasets: its lower edge, hidden from the legend, and the fill up from it. */
function toDatasets({ label, style, color, x, y, low, names, buffer_ids }) {
    const points = (values) => values.map((value, index) => ({ x: x[index], y: value }));
    const base = {
        type: "line",
        label,
        names,
        bufferIds: buffer_ids,
        data: points(y),
        borderColor: color,
        backgroundColor: color,
        borderWidth: x.length > 200 ? 1.25 : 2,
        pointRadius: x.length === 1 ? 3 : 0,
        pointStyle: "line",
    };
    if (style === "band") {
        const band = { ...base, borderWidth: 0, pointStyle: "rect", pointRadius: 0 };
        return [
            { ...band, data: points(low), isEdge: true },
            { ...band, fill: "-1" },
        ];
    }
    if (style === "bar") {
        const data = low.length ? points(y.map((top, index) => [low[index], top])) : base.data;
        return [{ ...base, data, type: "bar", borderWidth: 0, pointStyle: "rect", grouped: false }];
    }
    if (style in MARKERS) {
        const radius = x.length > CROWD ? 2.5 : x.length > 3 || names ? 4 : 6;
        const marker = { pointStyle: MARKERS[style], pointRadius: radius, pointHoverRadius: 7 };
        return [{ ...base, ...marker, showLine: false, clip: false }];
    }
    return [{ ...base, borderDash: DASHES[style] || [] }];
}

function toScale(axis) {
    const scale = {
        type: axis.log ? "logarithmic" : "linear",
        min: axis.min,
        max: axis.max,
        suggestedMin: axis.span?.[0],
        suggestedMax: axis.span?.[1],
        offset: false,
        title: { display: Boolean(axis.title), text: axis.title },
        ticks: { callback: formatNumber, includeBounds: false },
        grid: { offset: false },
    };
    if (axis.ticks) {
        const labels = new Map(axis.ticks.map((tick) => [tick.value, tick.label]));
        scale.afterBuildTicks = (built) => (built.ticks = axis.ticks.map(({ value }) => ({ value })));
        scale.ticks.callback = (value) => labels.get(value);
        scale.ticks.autoSkip = Boolean(axis.dates);
    }
    return scale;
}

/** Turn the description of a chart into the configuration that Chart.js takes. */
export function toConfig(chart) {
    const datasets = chart.series.flatMap(toDatasets);
    const named = (x) => chart.x.ticks?.find((tick) => tick.value === x)?.label ?? formatNumber(x);
    const formatX = chart.x.dates ? formatDay : named;
    const describe = ({ dataset, datasetIndex, dataIndex }) => {
        const edge = dataset.fill ? [datasets[datasetIndex - 1].data[dataIndex].y] : [];
        const values = edge.concat(dataset.data[dataIndex].y);
        const name = dataset.names?.[dataIndex] ?? dataset.label;
        return `${name}: ${values.map(formatNumber).join(" – ")}`;
    };
    return {
        type: "line",
        data: { datasets },
        options: {
            animation: false,
            maintainAspectRatio: false,
            interaction: { mode: "nearest", axis: chart.x.dates ? "x" : "xy", intersect: false },
            scales: { x: toScale(chart.x), y: { ...toScale(chart.y), beginAtZero: !chart.y.log } },
            plugins: {
                legend: {
                    position: "bottom",
                    onClick: null,
                    labels: {
                        usePointStyle: true,
                        filter: (item) => {
                            item.lineDash = datasets[item.datasetIndex].borderDash;
                            return !datasets[item.datasetIndex].isEdge;
                        },
                    },
                },
                tooltip: {
                    filter: (item, index) => !item.dataset.isEdge && index < MOST_IN_TOOLTIP,
                    callbacks: {
                        title: ([item]) => (item ? formatX(item.parsed.x) : ""),
                        label: describe,
                    },
                },
            },
        },
    };
}

/** One chart. A click on a point that stands for a buffer calls `openBuffer` with its id. */
export class ChartCanvas extends Component {
    static template = "ddmrp_forecast.ChartCanvas";
    static props = { chart: Object, openBuffer: { type: Function, optional: true } };

    setup() {
        this.canvas = useRef("canvas");
        onWillStart(() => loadBundle("web.chartjs_lib"));
        useEffect(
            (description) => {
                const config = toConfig(JSON.parse(description));
                config.options.onClick = (event) => this.onClick(event);
                const chart = new Chart(this.canvas.el, config);
                return () => chart.destroy();
            },
            () => [JSON.stringify(this.props.chart)]
        );
    }

    onClick(event) {
        const { chart } = event;
        const [point] = chart.getElementsAtEventForMode(event, "nearest", { intersect: true });
        const id = point && chart.data.datasets[point.datasetIndex].bufferIds?.[point.index];
        if (id) {
            this.props.openBuffer?.(id);
        }
    }
}

export class ChartField extends Component {
    static template = "ddmrp_forecast.ChartField";
    static components = { ChartCanvas };
    static props = standardFieldProps;

    get chart() {
        return this.props.record.data[this.props.name];
    }
}

registry.category("fields").add("ddmrp_forecast_chart", {
    component: ChartField,
    supportedTypes: ["json"],
});
