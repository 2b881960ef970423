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
        <p>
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
                    <span t-out="amount" t-options="{'widget': 'monetary', 'display_currency': total[0]}" />
                </td>
            </tr>
        </table>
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
            <tr t-foreach="scored" t-as="buffer" class="border-bottom">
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
    </template>

    <template id="accuracy_report">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">Accuracy Report</t>
            <t t-if="len(scored) > 1" t-call="ddmrp_forecast.accuracy_report_summary" />
            <p t-if="docs - scored" class="o_name">
                <strong>No forecast has been scored yet for:</strong>
                <t t-out="wrappable('; '.join((docs - scored).product_id.mapped('display_name')))" />
            </p>
            <div t-foreach="scored" t-as="buffer" class="o_buffer pt-4">
                <t t-call="ddmrp_forecast.report_buffer_title" />
                <t t-call="ddmrp_forecast.report_chart">
                    <t t-set="drawn" t-value="layout(buffer.control_chart, 860, 150)" />
                </t>
                <p class="mt-2 mb-1" t-out="buffer.live_summary" />
                <p t-if="buffer.override_effect" class="mb-1">
                    <strong>Overrides.</strong>
                    <t t-out="buffer.override_effect" />
                </p>
            </div>
        </t>
    </template>
</odoo>
