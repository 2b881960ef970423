<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_vendor_schedule" model="ir.actions.report">
        <field name="name">Vendor Schedule</field>
        <field name="model">res.partner</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.vendor_schedule_report</field>
    </record>

    <template id="vendor_schedule_report">
        <t t-call="ddmrp_forecast.report_document">
            <t t-foreach="schedules" t-as="schedule">
                <t t-set="vendor" t-value="schedule['vendor']" />
                <t t-set="docs" t-value="schedule['buffers']" />
                <t t-call="ddmrp_forecast.vendor_schedule_page" t-lang="vendor.env.lang" />
            </t>
        </t>
    </template>

    <!-- Takes `vendor`, its `schedule`, and the buffers as `docs`. -->
    <template id="vendor_schedule_page">
        <t t-call="ddmrp_forecast.report_sheet">
            <t t-set="heading">Vendor Schedule</t>
            <style>
                .o_months { font-size: 11px; }
                .o_months .o_name { min-width: 150px; }
                .o_orders { table-layout: fixed; font-size: 12px; }
                .o_ddmrp_report .o_orders td { padding-top: 1px; padding-bottom: 1px; }
                .o_ddmrp_report thead { display: table-header-group; }
            </style>
            <h4 class="o_name" t-out="wrappable(vendor.name or '')" />
            <p t-if="not docs">No order is planned.</p>
            <t t-else="">
                <p>
                    This is a forecast to help you plan. It is not an order, and its dates and quantities may change.
                    <t t-if="schedule['planned_on']">
                        <br />
                        Planned on: <span t-out="schedule['planned_on']" t-options="{'widget': 'date'}" />
                    </t>
                </p>
                <h5>Deliveries by Month, Open Orders Included</h5>
                <table class="table table-sm table-borderless o_months">
                    <thead>
                        <tr class="border-bottom fw-bold">
                            <td>Product</td>
                            <td>Unit</td>
                            <td t-foreach="schedule['months']" t-as="month" class="text-end">
                                <span t-out="month" t-options="{'widget': 'date', 'format': 'LLL y'}" />
                            </td>
                        </tr>
                    </thead>
                    <tr t-foreach="schedule['products']" t-as="row" class="border-bottom">
                        <td class="o_name" t-out="wrappable(row[0])" />
                        <td t-out="row[1]" />
                        <td t-foreach="schedule['months']" t-as="month" class="text-end text-nowrap">
                            <t t-out="row[2].get(month)" />
                        </td>
                    </tr>
                </table>
                <t t-if="schedule['open']">
                    <h5>Open Orders</h5>
                    <t t-call="ddmrp_forecast.vendor_schedule_orders">
                        <t t-set="rows" t-value="schedule['open']" />
                    </t>
                </t>
                <t t-if="schedule['following']">
                    <h5>Next Planned Order of Each Product</h5>
                    <t t-call="ddmrp_forecast.vendor_schedule_orders">
                        <t t-set="rows" t-value="schedule['following']" />
                    </t>
                </t>
            </t>
        </t>
    </template>

    <!-- Takes `rows`, which are all open or all planned. -->
    <template id="vendor_schedule_orders">
        <table class="table table-sm table-borderless o_orders">
            <thead>
                <tr class="border-bottom fw-bold">
                    <td>Delivery</td>
                    <td style="width: 34%">Product</td>
                    <td class="text-end">Quantity</td>
                    <td>Unit</td>
                    <td style="width: 18%">Deliver To</td>
                    <td t-if="rows[0].order" style="width: 16%">Order</td>
                    <td t-else="" style="width: 16%">Order Date</td>
                </tr>
            </thead>
            <tr t-foreach="rows" t-as="row" class="border-bottom">
                <td class="text-nowrap"><span t-out="row.arrival" t-options="{'widget': 'date'}" /></td>
                <td class="o_name" t-out="wrappable(row.product)" />
                <td class="text-end text-nowrap"><span t-out="row.quantity" t-options="{'widget': 'float', 'decimal_precision': 'Product Unit'}" /></td>
                <td t-out="row.unit.name" />
                <td class="o_name" t-out="wrappable(row.buffer.warehouse_id.name)" />
                <td t-if="row.order" class="o_name">
                    <t t-out="wrappable(row.order.name)" />
                    <t t-if="row.order.state != 'purchase'">(not confirmed)</t>
                </td>
                <td t-else="" class="text-nowrap"><span t-out="row.ordered" t-options="{'widget': 'date'}" /></td>
            </tr>
        </table>
    </template>

    <record id="partner_view_form_lead_time" model="ir.ui.view">
        <field name="model">res.partner</field>
        <field name="inherit_id" ref="base.view_partner_form" />
        <field name="arch" type="xml">
            <page name="sales_purchases" position="after">
                <page name="ddmrp_supply" string="Supply" groups="stock.group_stock_user,purchase.group_purchase_user">
                    <div name="ddmrp_record" groups="ddmrp.group_stock_buffer_maintainer" invisible="not ddmrp_lead_time_summary">
                        <field name="ddmrp_lead_time_summary" nolabel="1" />
                        <button name="action_view_ddmrp_schedule" type="object" string="Planned Orders" icon="fa-list" class="btn-link ps-0" />
                        <button name="%(report_vendor_schedule)d" type="action" string="Print Schedule" icon="fa-print" class="btn-link" />
                        <button name="action_show_ddmrp_lateness_cost" type="object" string="What Lateness Costs" icon="fa-calculator" class="btn-link" />
                        <button name="%(action_closures)d" type="action" string="Closures" icon="fa-calendar-times-o" class="btn-link" context="{'search_default_partner_id': commercial_partner_id, 'default_partner_id': commercial_partner_id}" />
                    </div>
                </page>
            </page>
        </field>
    </record>
</odoo>
