<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.ChartField">
        <ChartCanvas t-if="chart" chart="chart" />
    </t>

    <t t-name="ddmrp_forecast.ChartCanvas">
        <div class="o_ddmrp_chart position-relative">
            <canvas t-ref="canvas" role="img" t-att-aria-label="props.chart.title" />
        </div>
    </t>
</templates>
