<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <menuitem id="menu_root" name="Buffers" parent="stock.menu_stock_root" groups="stock.group_stock_user" sequence="3">
        <menuitem id="menu_get_started" action="action_get_started" sequence="1" groups="ddmrp.group_stock_buffer_maintainer" />
        <menuitem id="menu_overview" name="Overview" action="action_overview" sequence="5" />
        <menuitem id="menu_to_review" action="action_to_review" sequence="10" />
        <menuitem id="menu_exceptions" action="action_exceptions" sequence="15" />
        <menuitem id="menu_planning" name="Planning" action="action_planning" sequence="20" />
        <menuitem id="menu_orders" action="action_open_orders" sequence="21" />
        <menuitem id="menu_plan" action="action_open_plan" sequence="22" />
        <menuitem id="menu_events" action="action_events" sequence="24" />
        <menuitem id="menu_overrides" action="action_overrides" sequence="25" />
        <menuitem id="menu_closures" action="action_closures" sequence="26" />
        <menuitem id="menu_reporting" name="Reporting" sequence="40">
            <menuitem id="menu_figures" name="Demand Review" action="action_demand_review" sequence="10" />
            <menuitem id="menu_accuracy" action="action_accuracy" sequence="20" />
            <menuitem id="menu_runs" action="action_runs" sequence="50" />
        </menuitem>
        <menuitem id="menu_configuration" name="Configuration" sequence="60">
            <menuitem id="menu_policies" action="action_policies" sequence="20" />
            <menuitem id="menu_demand_imports" action="action_demand_imports" sequence="30" />
        </menuitem>
        <!-- Planners reach these from the screens above. The entries show in developer mode. -->
        <menuitem id="menu_history" name="Technical" sequence="70" groups="base.group_no_one">
            <menuitem id="menu_results" action="action_results" sequence="10" groups="base.group_no_one" />
            <menuitem id="menu_decisions" action="action_decisions" sequence="20" groups="base.group_no_one" />
            <menuitem id="menu_drivers" action="action_drivers" sequence="30" groups="base.group_no_one" />
            <menuitem id="menu_import_history" name="Import a File" action="action_import_history" sequence="40" groups="ddmrp.group_stock_buffer_maintainer" />
            <menuitem id="menu_demand_history" action="action_demand_history" sequence="50" groups="base.group_no_one" />
            <menuitem id="menu_demand_seasons" action="action_demand_seasons" sequence="60" groups="base.group_no_one" />
        </menuitem>
    </menuitem>
</odoo>
