<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_stock_buffer" model="ir.actions.report">
        <field name="name">Buffer Report</field>
        <field name="model">stock.buffer</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.buffer_report</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_type">report</field>
    </record>

    <record id="report_stock_buffer_summary" model="ir.actions.report">
        <field name="name">Buffer Summary and Order List</field>
        <field name="model">stock.buffer</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.buffer_summary</field>
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_type">report</field>
    </record>

    <template id="buffer_report_summary">
        <table class="table table-sm table-borderless w-auto mb-3">
            <tr class="border-bottom">
                <th>Priority</th>
                <th class="text-end">Buffers</th>
                <th class="text-end">To order</th>
            </tr>
            <tr t-foreach="levels" t-as="level">
                <td>
                    <span t-attf-style="color: {{ level['color'] }}">■</span>
                    <t t-out="level['name']" />
                </td>
                <td class="text-end" t-out="level['count']" />
                <td class="text-end" t-out="level['to_order']" />
            </tr>
        </table>
        <t t-call="ddmrp_forecast.buffer_report_orders" />
        <div t-foreach="blocks(docs)" t-as="block" class="o_block">
            <h4 t-if="block_first">Buffers, the Most Urgent First</h4>
            <table class="table table-sm table-borderless o_buffer_lines">
                <thead class="border-bottom">
                    <tr>
                        <th style="width: 28%">Product</th>
                        <th style="width: 15%">Location</th>
                        <th colspan="2" style="width: 14%">Priority</th>
                        <th style="width: 165px">Net flow in the zones</th>
                        <th class="text-end text-nowrap">Net flow</th>
                        <th class="text-end">Order</th>
                    </tr>
                </thead>
                <tr t-foreach="block" t-as="buffer" class="border-bottom">
                    <td class="o_name">
                        <t t-out="wrappable(buffer.product_id.display_name)" />
                        <div t-if="buffer.forecast_failure" class="text-muted small">The last forecast failed.</div>
                        <div t-elif="buffer.held_result_id" class="text-muted small">A new forecast is waiting for review.</div>
                    </td>
                    <td class="o_name" t-out="wrappable(buffer.location_id.display_name)" />
                    <td><span t-field="buffer.planning_priority_level" /></td>
                    <td class="text-end text-nowrap">
                        <t t-out="percent(buffer.net_flow_position_percent / 100)" />
                    </td>
                    <td>
                        <t t-call="ddmrp_forecast.report_zone_bar">
                            <t t-set="bar" t-value="zone_bar(buffer, 150)" />
                        </t>
                    </td>
                    <td class="text-end" t-out="quantity(buffer.net_flow_position)" />
                    <td class="text-end fw-bold">
                        <t t-if="buffer.procure_recommended_qty">
                            <t t-out="quantity(buffer.procure_recommended_qty)" />
                            <span class="fw-normal" t-out="buffer.procure_uom_id.name" />
                        </t>
                    </td>
                </tr>
            </table>
        </div>
    </template>

    <template id="buffer_report_detail">
        <t t-call="ddmrp_forecast.report_buffer_title" />
        <table class="table table-sm table-borderless mb-1 o_figures">
            <tr class="text-muted border-bottom">
                <td>Priority</td>
                <td>Net flow</td>
                <td>Order</td>
                <td>Red zone</td>
                <td>Yellow zone</td>
                <td>Green zone</td>
                <td>ADU</td>
                <td>Lead time</td>
            </tr>
            <tr class="fw-bold">
                <td>
                    <span t-field="buffer.planning_priority_level" />
                    <t t-out="percent(buffer.net_flow_position_percent / 100)" />
                </td>
                <td t-out="quantity(buffer.net_flow_position)" />
                <td>
                    <t t-if="buffer.procure_recommended_qty">
                        <t t-out="quantity(buffer.procure_recommended_qty)" />
                        <t t-out="buffer.procure_uom_id.name" />
                    </t>
                    <t t-else="">Nothing</t>
                </td>
                <td t-out="quantity(buffer.red_zone_qty)" />
                <td t-out="quantity(buffer.yellow_zone_qty)" />
                <td t-out="quantity(buffer.green_zone_qty)" />
                <td t-out="quantity(buffer.adu, 3)" />
                <td t-out="days(buffer.dlt + buffer.extra_lead_time)" />
            </tr>
        </table>
        <t t-call="ddmrp_forecast.report_zone_bar">
            <t t-set="bar" t-value="zone_bar(buffer, 860)" />
        </t>
        <div class="text-muted mb-2" t-out="net_flow_sum(buffer)" />
        <t t-set="result" t-value="buffer.forecast_enabled and buffer.forecast_result_id" />
        <t t-if="result">
            <t t-call="ddmrp_forecast.report_chart">
                <t t-set="drawn" t-value="layout(result.forecast_chart, 860, 130)" />
            </t>
            <p class="mt-2 mb-1">
                <strong t-out="forecast_title(result)" />
                <t t-out="result.forecast_reason" />
                <t t-out="result.accuracy_summary" />
            </p>
        </t>
        <div t-if="result and buffer.replenish_method != 'replenish_override'" class="o_red_zone">
            <t t-out="explain_red_zone(buffer)" />
        </div>
        <p t-else="" class="mb-1">
            <strong>Red zone.</strong>
            <t t-if="buffer.replenish_method == 'replenish_override'">The zones were typed in.</t>
            <t t-else="">It comes from the two factors of the buffer profile.</t>
        </p>
        <p t-if="buffer.held_result_id" class="mb-1">
            <strong>A new forecast is waiting for review.</strong>
            <t t-out="buffer.held_result_id.change_reason" />
        </p>
        <p t-if="buffer.forecast_failure" class="o_name mb-1">
            <strong>The last forecast failed.</strong>
            <t t-out="buffer.forecast_failure" />
        </p>
        <p t-elif="buffer.forecast_outdated and not buffer.held_result_id" class="mb-1">
            <strong>Needs a new forecast.</strong>
            These figures do not reflect the buffer's present settings.
        </p>
    </template>

    <template id="buffer_report">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">Buffer Report</t>
            <style>
                .o_red_zone .o_ddmrp_lead { font-weight: bold; }
                .o_red_zone .table { margin-bottom: 4px; }
                .o_red_zone .table td, .o_red_zone .table th { padding: 1px 4px; }
            </style>
            <t t-if="len(docs) > 1" t-call="ddmrp_forecast.buffer_report_summary" />
            <div t-foreach="docs" t-as="buffer" class="o_buffer pt-4">
                <t t-call="ddmrp_forecast.buffer_report_detail" />
            </div>
            <div t-if="len(docs) == 1" class="pt-4">
                <t t-call="ddmrp_forecast.buffer_report_orders" />
            </div>
        </t>
    </template>

    <template id="buffer_summary">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">Buffer Summary and Order List</t>
            <t t-call="ddmrp_forecast.buffer_report_summary" />
        </t>
    </template>
</odoo>
