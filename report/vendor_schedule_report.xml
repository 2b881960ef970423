<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_vendor_schedule" model="ir.actions.report">
        <field name="name">Vendor Schedule</field>
        <field name="model">res.partner</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.vendor_schedule_report</field>
    </record>

    <template id="vendor_schedule_report">
        <t t-foreach="schedules" t-as="schedule">
            <t t-set="vendor" t-value="schedule[0]" />
            <t t-set="docs" t-value="schedule[1]" />
            <t t-call="ddmrp_forecast.vendor_schedule_page" t-lang="docs.env.lang" />
        </t>
    </template>

    <!-- Takes `vendor`, and its lines as `docs`. -->
    <template id="vendor_schedule_page">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">Planned Orders</t>
            <h4 class="o_name" t-out="wrappable(vendor.name or '')" />
            <p t-if="not docs">No order is planned.</p>
            <t t-else="">
                <p>
                    This is a forecast to help you plan. It is not an order, and its dates and quantities may change.
                    <br />
                    Planned on: <span t-out="min(docs.mapped('planned_on'))" t-options="{'widget': 'date'}" />
                </p>
                <table class="table table-sm table-borderless">
                    <thead>
                        <tr class="border-bottom fw-bold">
                            <td>Delivery</td>
                            <td>Product</td>
                            <td class="text-end">Quantity</td>
                            <td>Unit</td>
                            <td>Deliver To</td>
                            <td>Order Date</td>
                        </tr>
                    </thead>
                    <tr t-foreach="docs" t-as="line" class="border-bottom">
                        <td class="text-nowrap"><span t-field="line.arrival_date" /></td>
                        <td class="o_name" t-out="wrappable(line.vendor_product)" />
                        <td class="text-end text-nowrap"><span t-field="line.vendor_quantity" /></td>
                        <td t-out="line.vendor_uom_id.name" />
                        <td class="o_name" t-out="wrappable(line.warehouse_id.name)" />
                        <td class="text-nowrap"><span t-field="line.date" /></td>
                    </tr>
                </table>
            </t>
        </t>
    </template>

    <record id="partner_view_form_lead_time" model="ir.ui.view">
        <field name="model">res.partner</field>
        <field name="inherit_id" ref="base.view_partner_form" />
        <field name="arch" type="xml">
            <page name="sales_purchases" position="after">
                <page name="ddmrp_supply" string="Supply" groups="ddmrp.group_stock_buffer_maintainer" invisible="not ddmrp_lead_time_summary">
                    <field name="ddmrp_lead_time_summary" nolabel="1" />
                    <button name="action_view_ddmrp_schedule" type="object" string="Planned Orders" icon="fa-list" class="btn-link ps-0" />
                    <button name="%(report_vendor_schedule)d" type="action" string="Print Schedule" icon="fa-print" class="btn-link" />
                    <button name="%(action_closures)d" type="action" string="Closures" icon="fa-calendar-times-o" class="btn-link" context="{'search_default_partner_id': commercial_partner_id, 'default_partner_id': commercial_partner_id}" />
                </page>
            </page>
        </field>
    </record>
</odoo>
