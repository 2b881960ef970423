<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="event_view_list" model="ir.ui.view">
        <field name="model">ddmrp.forecast.event</field>
        <field name="arch" type="xml">
            <list decoration-muted="repeat == 'once' and (date_to or date_from) &lt; current_date">
                <field name="name" />
                <field name="repeat" />
                <field name="date_from" options="{'numeric': True}" invisible="repeat not in ('once', 'yearly', 'weekday')" />
                <field name="date_to" options="{'numeric': True}" invisible="repeat not in ('once', 'yearly', 'weekday')" />
                <field name="product_ids" widget="many2many_tags" />
                <field name="category_ids" widget="many2many_tags" />
                <field name="warehouse_ids" widget="many2many_tags" optional="hide" />
                <field name="factor" width="130px" invisible="not factor" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
            </list>
        </field>
    </record>

    <record id="event_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.event</field>
        <field name="arch" type="xml">
            <form>
                <sheet>
                    <field name="active" invisible="1" /><!-- For the archive action. -->
                    <widget name="web_ribbon" title="Archived" bg_color="text-bg-danger" invisible="active" />
                    <h1><field name="name" placeholder="e.g. Promotion" /></h1>
                    <p class="text-muted">
                        Give past and coming events of one kind the same name. The forecast learns
                        what they do to each product, also in the days before and after.
                    </p>
                    <div class="alert alert-warning" role="alert" invisible="not dates_warning"><field name="dates_warning" class="mb-0" /></div>
                    <group>
                        <group string="Dates and Effect">
                            <field name="repeat" />
                            <field name="date_from" invisible="repeat not in ('once', 'yearly', 'weekday')" required="repeat in ('once', 'yearly', 'weekday')" />
                            <field name="date_to" placeholder="The same day" invisible="repeat not in ('once', 'yearly', 'weekday')" />
                            <field name="country_id" options="{'no_create': True, 'no_open': True}" invisible="repeat != 'holidays'" required="repeat == 'holidays'" />
                            <field name="state_id" options="{'no_create': True, 'no_open': True}" placeholder="Most of the country" invisible="repeat != 'holidays'" />
                            <field name="factor" />
                            <div colspan="2" class="text-muted" invisible="factor">At 0, the effect is learned from past events of this name.</div>
                        </group>
                        <group string="For">
                            <field name="product_ids" widget="many2many_tags" options="{'no_create': True}" placeholder="All, unless you choose categories" />
                            <field name="category_ids" widget="many2many_tags" options="{'no_create': True}" />
                            <field name="warehouse_ids" widget="many2many_tags" options="{'no_create': True}" placeholder="All" groups="stock.group_stock_multi_warehouses" />
                            <field name="company_id" options="{'no_create': True}" groups="base.group_multi_company" />
                        </group>
                    </group>
                    <group string="Coming Holidays" invisible="not coming_holidays">
                        <field name="coming_holidays" nolabel="1" colspan="2" />
                    </group>
                </sheet>
            </form>
        </field>
    </record>

    <record id="event_view_search" model="ir.ui.view">
        <field name="model">ddmrp.forecast.event</field>
        <field name="arch" type="xml">
            <search>
                <field name="name" />
                <field name="product_ids" />
                <field name="category_ids" />
                <filter name="coming" string="Current or Coming" domain="['|', '|', ('repeat', '!=', 'once'), ('date_from', '>=', 'today'), ('date_to', '>=', 'today')]" />
                <separator />
                <filter name="archived" string="Archived" domain="[('active', '=', False)]" />
                <group>
                    <filter name="by_name" string="Name" context="{'group_by': 'name'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_events" model="ir.actions.act_window">
        <field name="name">Events</field>
        <field name="res_model">ddmrp.forecast.event</field>
        <field name="path">forecast-events</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Record promotions and holidays</p>
            <p>Enter or import their past and coming dates. The forecast learns their effect, takes it out of the history, and puts it on the coming dates.</p>
        </field>
    </record>

    <record id="stock_buffer_view_form_events" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <button name="action_review_history" position="after">
                <button name="action_view_events" type="object" class="oe_stat_button" icon="fa-calendar" string="Events" invisible="not forecast_enabled" groups="stock.group_stock_user" />
            </button>
            <xpath expr="//field[@name='exception_ids']//button[@name='action_snooze_week']" position="before">
                <button name="action_record_event" type="object" string="Record Event" title="Expect this peak every year" icon="fa-calendar-plus-o" invisible="kind != 'peak'" groups="ddmrp.group_stock_buffer_maintainer" />
            </xpath>
        </field>
    </record>

    <record id="forecast_exception_view_list_events" model="ir.ui.view">
        <field name="model">ddmrp.forecast.exception</field>
        <field name="inherit_id" ref="forecast_exception_view_list" />
        <field name="arch" type="xml">
            <xpath expr="/list/button[@name='action_snooze_week']" position="before">
                <button name="action_record_event" type="object" string="Record Event" title="Expect this peak every year" icon="fa-calendar-plus-o" invisible="kind != 'peak' or state == 'cleared'" groups="ddmrp.group_stock_buffer_maintainer" />
            </xpath>
        </field>
    </record>
</odoo>
