import { addTour, click } from "./patient";

/** Click the first mark of a chart's first series that stands for buffers. */
function clickFirstBuffer() {
    const chart = Chart.getChart(this.anchor);
    const index = chart.data.datasets.findIndex((dataset) => dataset.bufferIds);
    const { x, y } = chart.getDatasetMeta(index).data[0];
    const { left, top } = this.anchor.getBoundingClientRect();
    this.anchor.dispatchEvent(new MouseEvent("click", { clientX: left + x, clientY: top + y }));
}

addTour("ddmrp_forecast_pictures", [
    click(".o_list_view thead .o_list_record_selector input"),
    click(".o_control_panel button:has(.fa-cog):contains(Actions)"),
    click(".dropdown-item:contains(Chart Demand and Errors)"),
    { trigger: ".modal section:contains(Patterns of demand) canvas" },
    { trigger: ".modal section:contains(Error against volume) canvas", run: clickFirstBuffer },
    click("body:not(:has(.modal)) button[name=action_suggest_related]"),
    { trigger: ".modal [name=summary]:contains(No other buffer would improve)" },
    click(".modal-footer button:contains(Close)"),
    click("body:not(:has(.modal)) [name=forecast_result_id] a"),
    click(".nav-link[name=diagnostics]"),
    { trigger: "section:contains(QQ plot) canvas" },
    { trigger: "section:contains(ARIMA models tried):contains(does not use ARIMA)" },
]);
