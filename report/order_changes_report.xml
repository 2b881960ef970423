<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_order_changes" model="ir.actions.report">
        <field name="name">Letter to the Vendor</field>
        <field name="model">ddmrp.forecast.order.change</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.order_changes_report</field>
    </record>

    <template id="order_changes_report">
        <t t-call="ddmrp_forecast.report_document">
            <t t-foreach="letters" t-as="letter">
                <t t-set="vendor" t-value="letter[0]" />
                <t t-set="docs" t-value="letter[1]" />
                <t t-call="ddmrp_forecast.order_changes_page" t-lang="docs.env.lang" />
            </t>
        </t>
    </template>

    <!-- Takes `vendor`, and its changes as `docs`. -->
    <template id="order_changes_page">
        <t t-call="ddmrp_forecast.report_sheet">
            <t t-set="heading">Changes to Our Open Orders</t>
            <div class="o_name my-4" t-out="vendor" t-options="{'widget': 'contact', 'fields': ['name', 'address'], 'no_marker': True}" />
            <p>Our demand has changed. Please tell us which of these changes you can make.</p>
            <t t-foreach="('hurry', 'postpone', 'cancel')" t-as="action">
                <t t-set="changes" t-value="docs.filtered_domain([('action', '=', action)])" />
                <div t-foreach="blocks(changes)" t-as="block" class="o_block">
                    <h5 t-if="action == 'hurry'">Please Deliver Earlier</h5>
                    <h5 t-elif="action == 'postpone'">Please Deliver Later</h5>
                    <h5 t-else="">Please Reduce or Cancel</h5>
                    <table class="table table-sm table-borderless">
                        <thead>
                            <tr class="border-bottom fw-bold">
                                <td>Order</td>
                                <td style="width: 28%">Product</td>
                                <td class="text-end">Open</td>
                                <td>Due</td>
                                <td class="text-end">New Quantity</td>
                                <td>New Date</td>
                                <td style="width: 9%">Unit</td>
                            </tr>
                        </thead>
                        <tr t-foreach="block" t-as="change" class="border-bottom">
                            <td class="o_name" t-out="change.order_name" />
                            <td class="o_name" t-out="wrappable(change.product_id.with_context(partner_id=vendor.id).display_name)" />
                            <td class="text-end"><span t-field="change.quantity" /></td>
                            <td class="text-nowrap"><span t-field="change.date" /></td>
                            <td class="text-end fw-bold"><span t-if="change.new_quantity != change.quantity" t-field="change.new_quantity" /></td>
                            <td class="text-nowrap fw-bold"><span t-if="change.new_date != change.date" t-field="change.new_date" /></td>
                            <td t-out="change.uom_id.name" />
                        </tr>
                    </table>
                </div>
            </t>
            <p class="o_name mt-4">With kind regards,<br /><t t-out="user.name" /></p>
        </t>
    </template>
</odoo>
