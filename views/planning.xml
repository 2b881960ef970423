<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_list" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="ddmrp.stock_buffer_view_tree" />
        <field name="arch" type="xml">
            <header position="inside">
                <button name="%(action_run_forecast)d" type="action" string="Run Forecast" groups="ddmrp.group_stock_buffer_maintainer" />
                <button name="%(action_what_if)d" type="action" string="What If" groups="ddmrp.group_stock_buffer_maintainer" />
            </header>
            <!-- ddmrp offers these to users whom it then refuses. -->
            <button name="action_request_procurement" position="attributes">
                <attribute name="groups">stock.group_stock_manager</attribute>
            </button>
            <button name="%(ddmrp.act_make_procurement_from_buffer)d" position="attributes">
                <attribute name="groups">stock.group_stock_manager</attribute>
            </button>
            <button name="refresh_buffer" position="attributes">
                <attribute name="groups">ddmrp.group_stock_buffer_maintainer</attribute>
            </button>
            <field name="on_hand_percent" position="attributes">
                <attribute name="string">Stock as % of the Red Zone</attribute>
            </field>
        </field>
    </record>

    <record id="ddmrp.act_make_procurement_from_buffer" model="ir.actions.act_window">
        <field name="group_ids" eval="[Command.link(ref('stock.group_stock_manager'))]" />
    </record>
    <record id="ddmrp.action_server_ddmrp_duplicate_buffer" model="ir.actions.act_window">
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
    </record>

    <record id="stock_buffer_view_planning" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="priority">90</field>
        <field name="arch" type="xml">
            <list class="o_ddmrp_preview o_ddmrp_planning" default_order="planning_priority_level, net_flow_position_percent" sample="1">
                <header>
                    <button name="action_request_procurement" type="object" string="Procure" groups="stock.group_stock_manager" />
                    <button name="%(action_run_forecast)d" type="action" string="Run Forecast" groups="ddmrp.group_stock_buffer_maintainer" />
                    <button name="%(action_what_if)d" type="action" string="What If" groups="ddmrp.group_stock_buffer_maintainer" />
                </header>
                <field
                    name="planning_priority_level"
                    string="Priority"
                    widget="badge"
                    width="80px"
                    decoration-danger="planning_priority_level == '1_red'"
                    decoration-warning="planning_priority_level == '2_yellow'"
                    decoration-success="planning_priority_level == '3_green'"
                />
                <field name="net_flow_position_percent" string="% Full" digits="[16, 0]" width="55px" />
                <field name="product_id" width="195px" />
                <field name="location_id" groups="stock.group_stock_multi_locations" optional="hide" />
                <field name="warehouse_id" groups="stock.group_stock_multi_warehouses" optional="show" width="85px" />
                <field name="net_flow_position" string="Zones" widget="ddmrp_zone_bar" width="120px" />
                <field name="net_flow_position" string="Net Flow" width="75px" />
                <field name="procure_recommended_qty" string="To Order" width="75px" decoration-bf="procure_recommended_qty" decoration-muted="not procure_recommended_qty" />
                <field name="to_order_value" optional="show" width="95px" decoration-muted="not to_order_value" sum="Total" />
                <field name="currency_id" column_invisible="1" />
                <field name="draft_orders" decoration-warning="draft_orders" optional="show" />
                <field name="next_review_date" optional="hide" width="105px" />
                <field name="procure_uom_id" string="Unit" groups="uom.group_uom" optional="show" width="60px" />
                <field name="product_location_qty_available_not_res" string="On Hand" optional="hide" />
                <field name="incoming_dlt_qty" string="On Order" optional="hide" />
                <field name="qualified_demand" optional="hide" />
                <field name="adu" optional="show" width="60px" />
                <field name="red_zone_qty" string="Red Zone" optional="show" width="70px" />
                <field name="yellow_zone_qty" string="Yellow Zone" optional="hide" width="105px" />
                <field name="green_zone_qty" string="Green Zone" optional="hide" width="105px" />
                <field name="red_zone_method" optional="show" width="150px" />
                <field name="adu_calculation_method" optional="hide" />
                <field name="forecast_gain" widget="percentage" digits="[16, 0]" optional="hide" />
                <field name="abc_class" optional="hide" />
                <field name="xyz_class" optional="hide" />
                <field name="demand_class" optional="hide" />
                <field name="main_supplier_id" optional="hide" />
                <field name="company_id" groups="base.group_multi_company" optional="hide" />
            </list>
        </field>
    </record>

    <record id="stock_buffer_view_search" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="ddmrp.stock_buffer_search" />
        <field name="arch" type="xml">
            <field name="product_categ_id" position="after">
                <field name="demand_class" />
                <field name="abc_class" />
                <field name="xyz_class" />
            </field>
            <filter name="has_long_term_supply" position="before">
                <filter name="abc_class_a" string="Class A" domain="[('abc_class', '=', 'a')]" />
                <filter name="abc_class_b" string="Class B" domain="[('abc_class', '=', 'b')]" />
                <filter name="abc_class_c" string="Class C" domain="[('abc_class', '=', 'c')]" />
                <separator />
                <filter name="xyz_class_x" string="Class X" domain="[('xyz_class', '=', 'x')]" />
                <filter name="xyz_class_y" string="Class Y" domain="[('xyz_class', '=', 'y')]" />
                <filter name="xyz_class_z" string="Class Z" domain="[('xyz_class', '=', 'z')]" />
                <separator />
                <filter name="demand_class_smooth" string="Smooth" domain="[('demand_class', '=', 'smooth')]" />
                <filter name="demand_class_erratic" string="Erratic" domain="[('demand_class', '=', 'erratic')]" />
                <filter name="demand_class_intermittent" string="Intermittent" domain="[('demand_class', '=', 'intermittent')]" />
                <filter name="demand_class_lumpy" string="Lumpy" domain="[('demand_class', '=', 'lumpy')]" />
                <separator />
                <filter name="forecast_enabled" string="Uses Forecast" domain="[('forecast_enabled', '=', True)]" />
                <filter name="forecast_disabled" string="Does Not Use Forecast" domain="[('forecast_enabled', '=', False)]" />
                <separator />
                <filter name="forecast_outdated" string="Needs a New Forecast" domain="[('forecast_outdated', '=', True)]" />
                <filter name="forecast_failed" string="Forecast Failed" domain="[('forecast_failure', '!=', False)]" />
                <filter name="needs_figures" string="Cost or Price Missing" domain="[('red_zone_needs_figures', '=', True)]" />
                <separator />
            </filter>
            <filter name="product_categ_id" position="after">
                <filter name="by_priority" string="Priority" context="{'group_by': 'planning_priority_level'}" />
                <filter name="by_demand_class" string="Demand Class" context="{'group_by': 'demand_class'}" />
                <filter name="by_abc_class" string="ABC" context="{'group_by': 'abc_class'}" />
                <filter name="by_xyz_class" string="XYZ" context="{'group_by': 'xyz_class'}" />
                <filter name="by_red_zone_method" string="Red Zone Method" context="{'group_by': 'red_zone_method'}" />
            </filter>
        </field>
    </record>

    <!-- ddmrp has two sets of filters named Red, Yellow and Green. Here they say which is which. -->
    <record id="stock_buffer_view_search_planning" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="ddmrp.stock_buffer_search" />
        <field name="mode">primary</field>
        <field name="priority">90</field>
        <field name="arch" type="xml">
            <filter name="execution_priority_level_red" position="attributes">
                <attribute name="string">On Hand: Red</attribute>
            </filter>
            <filter name="execution_priority_level_yellow" position="attributes">
                <attribute name="string">On Hand: Yellow</attribute>
            </filter>
            <filter name="execution_priority_level_green" position="attributes">
                <attribute name="string">On Hand: Green</attribute>
            </filter>
        </field>
    </record>

    <record id="action_revert" model="ir.actions.server">
        <field name="name">Revert to the Previous Forecast</field>
        <field name="model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_model_id" ref="ddmrp.model_stock_buffer" />
        <field name="binding_view_types">list</field>
        <field name="group_ids" eval="[Command.link(ref('ddmrp.group_stock_buffer_maintainer'))]" />
        <field name="state">code</field>
        <field name="code">records.action_revert_forecast()</field>
    </record>

    <record id="action_planning" model="ir.actions.act_window">
        <field name="name">Buffer Planning</field>
        <field name="res_model">stock.buffer</field>
        <field name="path">buffer-planning</field>
        <field name="view_mode">list,form</field>
        <field name="view_id" ref="stock_buffer_view_planning" />
        <field name="search_view_id" ref="stock_buffer_view_search_planning" />
        <field name="context">{'location_id': False}</field>
        <field name="help" type="html">
            <p class="o_view_nocontent_smiling_face">No buffers to plan</p>
            <p>Open Get Started to see which products need a buffer.</p>
        </field>
    </record>
</odoo>
