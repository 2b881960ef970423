<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="action_demand_seasons" model="ir.actions.act_window">
        <field name="name">Seasonal Profiles</field>
        <field name="res_model">ddmrp.demand.season</field>
        <field name="path">seasonal-profiles</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Say how a year's demand divides over its months</p>
            <p>Choose a profile when you import yearly or quarterly totals.</p>
        </field>
    </record>

    <record id="demand_history_view_list" model="ir.ui.view">
        <field name="model">ddmrp.demand.history</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview" multi_edit="1" decoration-muted="replaced == 'wholly'">
                <header>
                    <button name="%(action_import_history)d" type="action" string="Import History" display="always" groups="ddmrp.group_stock_buffer_maintainer" />
                </header>
                <field name="product_id" />
                <field name="date" widget="date" options="{'numeric': True}" />
                <field name="period" />
                <field name="quantity" />
                <field name="uom_id" optional="show" />
                <field name="location_id" optional="show" />
                <field name="import_id" optional="show" />
                <field name="replaced" string="Status" widget="badge" width="120px" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
                <field name="company_id" column_invisible="1" />
            </list>
        </field>
    </record>

    <record id="demand_history_view_form" model="ir.ui.view">
        <field name="model">ddmrp.demand.history</field>
        <field name="arch" type="xml">
            <form>
                <sheet>
                    <group>
                        <group>
                            <field name="product_id" />
                            <field name="period" />
                            <field name="date" options="{'numeric': True}" />
                            <field name="quantity" />
                            <field name="uom_id" options="{'no_open': True}" />
                        </group>
                        <group>
                            <field name="location_id" options="{'no_create': True}" />
                            <field name="company_id" groups="base.group_multi_company" />
                            <field name="import_id" invisible="not import_id" />
                            <field name="replaced" string="Status" widget="badge" invisible="not replaced" />
                        </group>
                    </group>
                </sheet>
            </form>
        </field>
    </record>

    <record id="demand_history_view_search" model="ir.ui.view">
        <field name="model">ddmrp.demand.history</field>
        <field name="arch" type="xml">
            <search>
                <field name="product_id" />
                <field name="location_id" operator="child_of" />
                <field name="import_id" />
                <filter name="date" string="Date" date="date" />
                <separator />
                <filter name="typed" string="Typed by Hand" domain="[('import_id', '=', False)]" />
                <group>
                    <filter name="by_product" string="Product" context="{'group_by': 'product_id'}" />
                    <filter name="by_import" string="Import" context="{'group_by': 'import_id'}" />
                    <filter name="by_date" string="Date" context="{'group_by': 'date'}" />
                </group>
            </search>
        </field>
    </record>

    <record id="action_demand_history" model="ir.actions.act_window">
        <field name="name">Imported Rows</field>
        <field name="res_model">ddmrp.demand.history</field>
        <field name="path">imported-history</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">Bring in the demand from before Odoo</p>
            <p>With two years of history or more, the forecast can learn a product's season.</p>
        </field>
    </record>

    <record id="demand_import_view_list" model="ir.ui.view">
        <field name="model">ddmrp.demand.import</field>
        <field name="arch" type="xml">
            <list create="0" import="0" decoration-muted="state == 'undone'">
                <header>
                    <button name="%(action_import_history)d" type="action" string="Import" class="btn-primary" display="always" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="%(action_demand_history)d" type="action" string="Rows" display="always" />
                    <button name="%(action_demand_seasons)d" type="action" string="Seasons" display="always" />
                </header>
                <field name="name" />
                <field name="create_date" string="Imported On" />
                <field name="create_uid" string="By" />
                <field name="date_from" options="{'numeric': True}" />
                <field name="date_to" options="{'numeric': True}" />
                <field name="product_count" />
                <field name="row_count" />
                <field name="company_id" groups="base.group_multi_company" />
                <field name="state" widget="badge" decoration-success="state == 'done'" />
            </list>
        </field>
    </record>

    <record id="demand_import_view_form" model="ir.ui.view">
        <field name="model">ddmrp.demand.import</field>
        <field name="arch" type="xml">
            <form create="0" edit="0" duplicate="0">
                <header>
                    <button name="action_forecast" type="object" string="Forecast These Buffers" class="btn-primary" invisible="not buffer_ids" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button
                        name="action_undo"
                        type="object"
                        string="Undo Import"
                        invisible="state != 'done'"
                        confirm="Remove the rows of this import? Whatever they replaced counts again."
                        confirm-label="Undo Import"
                        groups="ddmrp.group_stock_buffer_maintainer"
                    />
                    <field name="state" widget="statusbar" statusbar_visible="done" />
                </header>
                <sheet>
                    <div class="oe_button_box" name="button_box">
                        <button name="action_view_rows" type="object" class="oe_stat_button" icon="fa-list" invisible="state != 'done'">
                            <field name="row_count" widget="statinfo" />
                        </button>
                    </div>
                    <div class="oe_title">
                        <h1><field name="name" /></h1>
                    </div>
                    <group>
                        <group>
                            <field name="date_from" options="{'numeric': True}" />
                            <field name="date_to" options="{'numeric': True}" />
                            <field name="product_count" />
                            <field name="total_quantity" invisible="state != 'done'" />
                            <field name="left_out_count" />
                        </group>
                        <group>
                            <field name="create_date" string="Imported On" />
                            <field name="create_uid" string="By" options="{'no_open': True}" />
                            <field name="overlap" />
                            <field name="gaps" />
                            <field name="company_id" groups="base.group_multi_company" />
                        </group>
                    </group>
                    <p class="text-muted" invisible="buffer_ids">
                        These products had no buffer. A new one will use their history.
                    </p>
                    <separator string="Buffers" invisible="not buffer_ids" />
                    <div>
                        <field name="buffer_ids" invisible="not buffer_ids">
                            <list class="o_ddmrp_no_filler">
                                <field name="product_id" />
                                <field name="location_id" />
                                <field name="adu" />
                                <field name="forecast_enabled" width="130px" />
                                <field name="forecast_outdated" width="180px" />
                            </list>
                        </field>
                    </div>
                </sheet>
            </form>
        </field>
    </record>

    <record id="action_demand_imports" model="ir.actions.act_window">
        <field name="name">Imported History</field>
        <field name="res_model">ddmrp.demand.import</field>
        <field name="path">demand-imports</field>
        <field name="view_mode">list,form</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No history has been imported yet</p>
            <p>Each import is listed here, and can be undone.</p>
        </field>
    </record>

    <record id="demand_season_view_form" model="ir.ui.view">
        <field name="model">ddmrp.demand.season</field>
        <field name="arch" type="xml">
            <form>
                <sheet>
                    <div class="oe_title">
                        <h1><field name="name" placeholder="e.g. Summer" /></h1>
                    </div>
                    <group groups="base.group_multi_company">
                        <field name="company_id" />
                    </group>
                    <p class="text-muted">
                        Such as 70% from June to August. The months that you do not name share the rest evenly.
                    </p>
                    <div>
                        <field name="share_ids">
                            <list editable="bottom">
                                <field name="month_from" />
                                <field name="month_to" />
                                <field name="share" />
                            </list>
                        </field>
                    </div>
                </sheet>
            </form>
        </field>
    </record>
</odoo>
