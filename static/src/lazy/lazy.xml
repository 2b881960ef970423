<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.LazyField">
        <t t-set="shown" t-value="value" />
        <div t-if="shown" t-att-name="props.field" class="mb-2">
            <div t-if="props.heading" class="o_form_label" t-esc="props.heading" />
            <ChartCanvas t-if="props.kind === 'json'" chart="shown" />
            <div t-else="" t-att-class="{ 'text-prewrap': props.kind !== 'html' }" t-out="shown" />
        </div>
    </t>

    <t t-name="ddmrp_forecast.ForecastNotice">
        <div t-if="keptUntil" class="alert alert-info mb-2" role="status">
            The old zones were kept after a change. Run Forecast gives new ones now. Otherwise, zones like those that were turned down are not offered again until after
            <t t-esc="keptUntil" />.
        </div>
        <div t-elif="values().forecast_outdated" class="alert alert-warning mb-2" role="alert">
            <span t-if="props.record.data.forecast_result_id" class="me-1">A lead time, cost or setting has changed since the last forecast.</span>
            <span t-else="" class="me-1">This buffer has not been forecast yet.</span>
            <span class="me-1">The scheduled action will catch up.</span>
            <button t-if="mayForecast" name="run_forecast" class="btn btn-link p-0 align-baseline" t-on-click="forecast">Forecast it now</button>
        </div>
    </t>
</templates>
