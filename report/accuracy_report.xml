<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_accuracy" model="ir.actions.report">
        <field name="name">Accuracy Report</field>
        <field name="model">stock.buffer</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.accuracy_report</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_type">report</field>
    </record>

    <template id="accuracy_report_summary">
        <p class="mt-3">
            The forecasts that were in use, against the demand that followed, over each
            buffer's latest 13 weeks (12 months if it is forecast by month).
        </p>
        <table t-foreach="totals.items()" t-as="total" class="table table-sm table-borderless o_figures">
            <tr class="text-muted border-bottom">
                <td>Demand at cost</td>
                <td>Forecast error</td>
                <td>Moving average error</td>
                <td>Gain from overrides</td>
            </tr>
            <tr class="fw-bold">
                <td t-foreach="total[1].values()" t-as="amount">
                    <span t-out="total[0].round(amount) or 0.0" t-options="{'widget': 'monetary', 'display_currency': total[0]}" />
                </td>
            </tr>
        </table>
        <div t-foreach="blocks(scored)" t-as="block" class="o_block">
            <table class="table table-sm table-borderless">
                <thead class="border-bottom">
                    <tr>
                        <th style="width: 36%">Product</th>
                        <th style="width: 16%">Location</th>
                        <th class="text-end">Periods</th>
                        <th class="text-end">Gain over moving average</th>
                        <th class="text-end">Tracking signal</th>
                        <th class="ps-4">Control chart</th>
                    </tr>
                </thead>
                <tr t-foreach="block" t-as="buffer" class="border-bottom">
                    <td class="o_name" t-out="wrappable(buffer.product_id.display_name)" />
                    <td class="o_name" t-out="wrappable(buffer.location_id.display_name)" />
                    <td class="text-end" t-out="buffer.live_periods" />
                    <td class="text-end" t-out="percent(buffer.live_gain)" />
                    <td class="text-end" t-out="quantity(buffer.live_tracking_signal, 1)" />
                    <td class="ps-4 text-nowrap">
                        <strong t-if="buffer.live_out_of_control">Out of limits</strong>
                        <t t-else="">Within limits</t>
                    </td>
                </tr>
            </table>
        </div>
    </template>

    <template id="accuracy_report_backtests">
        <p class="mt-3 mb-1">
            <strong>No forecast has been scored yet for the buffers in this table.</strong>
            Until one has been in use for a whole period, only its test on the past is known.
        </p>
        <div t-foreach="blocks(unscored)" t-as="block" class="o_block">
            <table class="table table-sm table-borderless">
                <thead class="border-bottom">
                    <tr>
                        <th style="width: 36%">Product</th>
                        <th style="width: 16%">Location</th>
                        <th>Method</th>
                        <th class="text-end">Gain over moving average</th>
                    </tr>
                </thead>
                <tr t-foreach="block" t-as="buffer" class="border-bottom">
                    <t t-set="result" t-value="buffer.forecast_result_id" />
                    <td class="o_name" t-out="wrappable(buffer.product_id.display_name)" />
                    <td class="o_name" t-out="wrappable(buffer.location_id.display_name)" />
                    <td t-out="method_name(result.method)" />
                    <td class="text-end">
                        <t t-if="result.scores['forecast']" t-out="percent(result.gain)" />
                        <t t-else="">Not tested</t>
                    </td>
                </tr>
            </table>
        </div>
    </template>

    <template id="accuracy_report_buffer">
        <div class="o_buffer pt-4" t-att-style="'page-break-before: always' if buffer in diagnostics and len(docs) > 1 else None">
            <t t-call="ddmrp_forecast.report_buffer_title" />
            <t t-if="buffer.control_chart">
                <t t-call="ddmrp_forecast.report_chart">
                    <t t-set="drawn" t-value="layout(buffer.control_chart, 860, 130)" />
                </t>
                <p class="mt-2 mb-1" t-out="buffer.live_summary" />
            </t>
            <p t-if="buffer.override_effect" class="mb-1">
                <strong>Overrides.</strong>
                <t t-out="buffer.override_effect" />
            </p>
            <p t-if="buffer in diagnostics" class="mb-1">
                <strong t-out="buffer.forecast_method_name" />:
                <t t-out="buffer.forecast_accuracy" />
            </p>
            <t t-call="ddmrp_forecast.report_pictures">
                <t t-set="pictures" t-value="diagnostics.get(buffer, [])" />
                <t t-set="height" t-value="115" />
            </t>
        </div>
    </template>

    <template id="accuracy_report">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">Accuracy Report</t>
            <t t-call="ddmrp_forecast.report_pictures">
                <t t-set="pictures" t-value="portfolio" />
                <t t-set="height" t-value="260" />
            </t>
            <t t-if="scored and len(docs) > 1" t-call="ddmrp_forecast.accuracy_report_summary" />
            <t t-if="unscored" t-call="ddmrp_forecast.accuracy_report_backtests" />
            <p t-if="docs - scored - unscored" class="o_name">
                <strong>No forecast is in use, and none has been scored yet, for:</strong>
                <t t-out="wrappable('; '.join((docs - scored - unscored).product_id.mapped('display_name')))" />
            </p>
            <p t-if="limit_note" class="text-muted" t-out="limit_note" />
            <t t-foreach="detailed" t-as="buffer">
                <t t-call="ddmrp_forecast.accuracy_report_buffer" />
            </t>
        </t>
    </template>
</odoo>
