<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="related_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.related</field>
        <field name="arch" type="xml">
            <form>
                <field name="summary" readonly="1" class="w-100 mb-2" />
                <field name="related_ids" readonly="1" invisible="not related_ids">
                    <list no_open="1" class="o_ddmrp_no_filler">
                        <field name="product_id" />
                        <field name="location_id" />
                        <field name="name" string="Buffer" />
                    </list>
                </field>
                <p class="text-muted" invisible="not related_ids">
                    If you use them, they become this buffer's related buffers, and its method
                    is pinned to Related buffers (VAR).
                </p>
                <footer>
                    <button name="action_accept" type="object" string="Use These Buffers" class="btn-primary" data-hotkey="q" invisible="not related_ids" />
                    <button special="cancel" string="Close" data-hotkey="x" />
                </footer>
            </form>
        </field>
    </record>

    <record id="stock_buffer_view_form_related" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <group name="forecast_specialist" position="inside">
                <div colspan="2" invisible="not id" groups="ddmrp.group_stock_buffer_maintainer">
                    <button name="action_suggest_related" type="object" string="Suggest Related Buffers" title="Look for buffers whose demand runs ahead of this one's" icon="fa-link" class="btn-link ps-0" />
                </div>
            </group>
        </field>
    </record>
</odoo>
