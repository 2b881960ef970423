<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.ChartField">
        <div t-if="chart" class="o_ddmrp_chart position-relative">
            <canvas t-ref="canvas" role="img" t-att-aria-label="chart.title" />
        </div>
    </t>
</templates>
