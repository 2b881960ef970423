<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="order_change_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.order.change</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview" create="0" editable="bottom" expand="1" decoration-muted="is_done">
                <header>
                    <button name="action_apply" type="object" string="Change Orders" groups="purchase.group_purchase_user" confirm="Change these purchase orders? The vendor is not told." />
                    <button name="%(report_order_changes)d" type="action" string="Print Letter" />
                </header>
                <field
                    name="action"
                    widget="badge"
                    width="85px"
                    decoration-danger="action == 'hurry'"
                    decoration-info="action == 'postpone'"
                    decoration-warning="action == 'cancel'"
                />
                <field name="order_name" width="80px" />
                <field name="product_id" />
                <field name="partner_id" optional="hide" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" optional="show" />
                <field name="date" width="95px" />
                <field name="new_date" width="110px" readonly="is_done" decoration-bf="new_date != date" />
                <field name="quantity" width="95px" />
                <field name="new_quantity" width="95px" readonly="is_done" decoration-bf="new_quantity != quantity" />
                <field name="uom_id" groups="uom.group_uom" width="60px" />
                <field name="at_stake" sum="Total" />
                <field name="currency_id" column_invisible="1" />
                <button name="action_apply" type="object" string="Change Order" class="btn-link" invisible="is_done" groups="purchase.group_purchase_user" confirm="Change this purchase order? The vendor is not told." />
                <button name="action_open_order" type="object" string="Open" class="btn-link" groups="purchase.group_purchase_user" />
            </list>
        </field>
    </record>

    <record id="order_change_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.order.change</field>
        <field name="arch" type="xml">
            <search>
                <field name="partner_id" />
                <field name="product_id" />
                <field name="order_name" />
                <filter name="hurry" string="Hurry" domain="[('action', '=', 'hurry')]" />
                <filter name="postpone" string="Postpone" domain="[('action', '=', 'postpone')]" />
                <filter name="cancel" string="Cancel" domain="[('action', '=', 'cancel')]" />
                <group>
                    <filter name="by_vendor" string="Vendor" context="{'group_by': 'partner_id'}" />
                    <filter name="by_action" string="Advice" context="{'group_by': 'action'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_order_changes" model="ir.actions.act_window">
        <field name="name">Orders to Change</field>
        <field name="res_model">ddmrp.forecast.order.change</field>
        <field name="view_mode">list</field>
        <field name="context">{"search_default_by_vendor": 1}</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No open order needs a change</p>
            <p>Confirmed purchases are listed here if they come too late or too early, or are not needed.</p>
        </field>
    </record>
    <record id="action_open_order_changes" model="ir.actions.server">
        <field name="name">Orders to Change</field>
        <field name="model_id" ref="model_ddmrp_forecast_order_change" />
        <field name="group_ids" eval="[Command.link(ref('stock.group_stock_user'))]" />
        <field name="state">code</field>
        <field name="code">action = model._opening_action()</field>
    </record>
</odoo>
