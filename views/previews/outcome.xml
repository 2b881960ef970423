<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="outcome_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.outcome</field>
        <field name="inherit_id" ref="background_view_form" />
        <field name="mode">primary</field>
        <field name="arch" type="xml">
            <div name="choose" position="inside">
                <p>
                    See what the switch to the forecast has saved so far, and what one more point
                    of service would cost. Nothing changes.
                </p>
            </div>
            <div name="done" position="inside">
                <!-- For the monetary widget. -->
                <field name="currency_id" invisible="1" />
                <group>
                    <group string="Saving Since the Switch">
                        <field name="saving_summary" nolabel="1" colspan="2" />
                        <field name="former_cost" invisible="not former_cost" />
                        <field name="real_cost" invisible="not former_cost" />
                    </group>
                    <group string="One More Point of Service">
                        <field name="point_summary" nolabel="1" colspan="2" />
                        <field name="point_stock" invisible="not point_stock" />
                        <field name="point_cost" invisible="not point_stock" />
                    </group>
                </group>
                <p class="text-muted small mb-1">
                    The saving sets what happened against a replay of the former settings on the same
                    demand, at today's costs. In both, a day without stock misses a usual day's sales.
                </p>
                <field name="caveats" class="text-muted small" invisible="not caveats" />
            </div>
            <xpath expr="//footer/button[1]" position="before">
                <button name="action_compute" type="object" string="Work It Out" class="btn-primary" data-hotkey="q" invisible="state != 'choose'" />
            </xpath>
        </field>
    </record>
    <record id="action_outcome" model="ir.actions.act_window">
        <field name="name">Results in Money</field>
        <field name="res_model">ddmrp.forecast.outcome</field>
        <field name="view_mode">form</field>
        <field name="target">new</field>
    </record>
</odoo>
