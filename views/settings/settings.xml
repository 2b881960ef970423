<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <!-- This view is never shown. Each div fills the div of the same name on the buffer and policy forms. -->
    <record id="settings_view_form" model="ir.ui.view">
        <field name="model">ddmrp.forecast.settings</field>
        <field name="arch" type="xml">
            <form>
                <div name="settings_red_zone">
                    <group>
                        <group name="red_zone_rule" string="Rule">
                            <field name="red_zone_method" required="1" />
                            <field name="error_distribution" required="1" invisible="red_zone_method != 'monte_carlo'" />
                            <field name="service_target" widget="percentage" invisible="red_zone_method != 'service_level'" />
                            <field name="service_measure" required="1" invisible="red_zone_method != 'service_level'" />
                            <field name="service_basis" required="1" invisible="red_zone_method != 'service_level'" />
                            <field name="cover_days" invisible="red_zone_method != 'days_of_cover'" />
                            <field name="review_days" />
                            <field name="whole_units" required="1" />
                        </group>
                        <group name="red_zone_costs" string="Costs">
                            <field name="when_short" required="1" />
                            <field name="shortage_basis" required="1" />
                            <field name="shortage_penalty" invisible="shortage_basis != 'penalty'" />
                            <field name="emergency_factor" invisible="shortage_basis != 'emergency'" />
                            <field name="holding_rate" widget="percentage" />
                            <field name="obsolescence_rate" widget="percentage" />
                            <field name="order_cost" />
                        </group>
                        <group name="red_zone_limits" string="Limits on the Red Zone (0 for None)">
                            <field name="min_red_qty" />
                            <field name="max_red_qty" />
                            <field name="min_red_days" />
                            <field name="max_red_days" />
                            <field name="min_service" widget="percentage" />
                            <field name="max_service" widget="percentage" />
                        </group>
                        <group name="red_zone_supply" string="Lead Time">
                            <field name="lead_time_source" required="1" />
                            <field name="typed_lateness" invisible="lead_time_source != 'typed'" />
                            <field name="typed_spread" invisible="lead_time_source != 'typed'" />
                        </group>
                    </group>
                </div>
                <div name="settings_history">
                    <group>
                        <group name="cleaning" string="Cleaning">
                            <field name="outlier_action" required="1" />
                            <field name="outlier_detector" required="1" invisible="outlier_action == 'off'" />
                            <field name="stockouts_unknown" />
                        </group>
                        <group name="publishing" string="Sharing">
                            <field name="publish_estimates" />
                        </group>
                    </group>
                </div>
                <div name="settings_approval">
                    <group>
                        <group name="approval" string="Approval">
                            <field name="approval" required="1" />
                            <field name="approval_tolerance" widget="percentage" invisible="approval != 'tolerance'" />
                            <field name="dead_band" widget="percentage" />
                        </group>
                        <group name="planner" string="Responsible">
                            <field name="planner_id" widget="many2one_avatar_user" options="{'no_create': True}" placeholder="That of a wider policy" />
                        </group>
                    </group>
                </div>
            </form>
        </field>
    </record>
</odoo>
