<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="order_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.order</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview o_ddmrp_orders" create="0" edit="0" action="action_open" type="object" decoration-muted="status == 'nothing'">
                <header>
                    <button name="%(action_open_order_changes)d" type="action" string="Orders to Change" display="always" />
                </header>
                <field
                    name="status"
                    widget="badge"
                    width="115px"
                    decoration-success="status in ('due', 'transfer')"
                    decoration-danger="status in ('blocked', 'cash', 'empty')"
                    decoration-info="status in ('later', 'wait')"
                    decoration-warning="status == 'draft'"
                />
                <field name="display_name" string="From" width="160px" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" width="125px" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="line_count" width="60px" invisible="not line_count" />
                <field name="value" width="100px" invisible="not line_count" />
                <field name="progress" widget="progressbar" width="110px" invisible="not target" />
                <field name="target" width="105px" />
                <field name="next_date" width="60px" />
                <field name="margin_at_risk" width="85px" invisible="source_id or not line_count" />
                <field name="note" decoration-danger="problem" />
                <button name="action_mend" type="object" string="Mend" class="btn-link" width="45px" invisible="source_id or not problem" />
                <field name="currency_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="order_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.order</field>
        <field name="arch" type="xml">
            <form create="0" duplicate="0">
                <header>
                    <button name="action_create_order" type="object" string="Create Order" class="btn-primary" invisible="is_placed or source_id" groups="purchase.group_purchase_user" data-hotkey="q" />
                    <button name="action_create_transfer" type="object" string="Create Transfer" class="btn-primary" invisible="is_placed or not source_id" groups="purchase.group_purchase_user,ddmrp.group_stock_buffer_maintainer" data-hotkey="q" />
                    <button name="action_fill" type="object" string="Fill to Target" invisible="is_placed or not target" />
                    <button name="action_reset" type="object" string="Suggest Again" />
                    <button name="action_open_drafts" type="object" string="Draft Orders" invisible="not draft_ids" groups="purchase.group_purchase_user" />
                </header>
                <sheet>
                    <div class="alert alert-warning" role="alert" invisible="not note">
                        <field name="note" class="d-inline" />
                        <button name="action_mend" type="object" string="Mend" class="btn-link py-0" invisible="source_id or not problem" />
                    </div>
                    <h1>
                        <field name="partner_id" invisible="source_id" />
                        <field name="source_id" options="{'no_open': True}" invisible="not source_id" />
                    </h1>
                    <group>
                        <group>
                            <field name="status" />
                            <field name="warehouse_id" options="{'no_open': True}" groups="stock.group_stock_multi_warehouses" />
                            <field name="next_date" />
                            <field name="margin_at_risk" string="At Risk by Waiting" invisible="source_id" />
                        </group>
                        <group>
                            <field name="value" class="fw-bold" />
                            <field name="freight" invisible="not freight" />
                            <field name="target" invisible="not target" />
                            <field name="progress" widget="progressbar" invisible="not target" />
                            <field name="currency_id" invisible="1" />
                        </group>
                    </group>
                    <field name="line_ids" readonly="is_placed" class="o_ddmrp_preview o_ddmrp_order_lines">
                        <list editable="bottom" create="0" delete="0" limit="80" decoration-muted="not quantity">
                            <field
                                name="priority"
                                widget="badge"
                                width="70px"
                                decoration-danger="priority == '1_red'"
                                decoration-warning="priority == '2_yellow'"
                                decoration-success="priority == '3_green'"
                            />
                            <field name="product_id" />
                            <field name="buffer_id" optional="hide" />
                            <field name="quantity" width="95px" decoration-bf="quantity" />
                            <field name="uom_id" width="70px" groups="uom.group_uom" />
                            <field name="price" width="85px" />
                            <field name="value" width="105px" />
                            <field name="reason" />
                            <field name="arrival_date" width="85px" optional="show" />
                            <field name="cover_days" width="70px" />
                            <field name="suggested" optional="hide" />
                            <field name="suggested_reason" column_invisible="1" />
                            <field name="is_kept" column_invisible="1" />
                            <field name="currency_id" column_invisible="1" />
                        </list>
                    </field>
                </sheet>
            </form>
        </field>
    </record>

    <record id="order_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.order</field>
        <field name="arch" type="xml">
            <search>
                <field name="partner_id" />
                <field name="warehouse_id" />
                <filter name="due" string="Order Today" domain="[('status', 'in', ('due', 'transfer'))]" />
                <filter name="drafts" string="Draft to Confirm" domain="[('status', '=', 'draft')]" />
                <filter name="mine" string="My Vendors" domain="[('partner_id.buyer_id', '=', uid)]" />
            </search>
        </field>
    </record>

    <record id="action_orders" model="ir.actions.act_window">
        <field name="name">Orders</field>
        <field name="res_model">ddmrp.forecast.order</field>
        <field name="path">buffer-orders</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_empty_folder">No order to suggest</p>
            <p>Buffers &gt; Orders works out one for each vendor that a buffer is bought from.</p>
        </field>
    </record>
    <record id="action_open_orders" model="ir.actions.server">
        <field name="name">Orders</field>
        <field name="model_id" ref="model_ddmrp_forecast_order" />
        <field name="group_ids" eval="[Command.link(ref('stock.group_stock_user'))]" />
        <field name="state">code</field>
        <field name="code">action = model._opening_action()</field>
    </record>

    <record id="procurement_view_form" model="ir.ui.view">
        <field name="model">make.procurement.buffer</field>
        <field name="inherit_id" ref="ddmrp.view_make_procurement_buffer_wizard" />
        <field name="arch" type="xml">
            <field name="item_ids" position="before">
                <div class="alert alert-warning" role="alert" invisible="not ddmrp_warning">
                    <field name="ddmrp_warning" class="d-inline" />
                    The source cannot send all this. Buffers &gt; Orders proposes a fair split.
                </div>
            </field>
        </field>
    </record>

    <record id="product_view_list_to_mend" model="ir.ui.view">
        <field name="model">product.product</field>
        <field name="priority">90</field>
        <field name="arch" type="xml">
            <list editable="bottom" create="0" delete="0" multi_edit="1" open_form_view="1">
                <field name="display_name" string="Product" />
                <field name="weight" />
                <field name="weight_uom_name" nolabel="1" />
                <field name="volume" />
                <field name="volume_uom_name" nolabel="1" />
                <field name="seller_ids" widget="many2many_tags" readonly="1" />
            </list>
        </field>
    </record>
</odoo>
