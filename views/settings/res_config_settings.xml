<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="res_config_settings_view_form" model="ir.ui.view">
        <field name="model">res.config.settings</field>
        <field name="inherit_id" ref="ddmrp.res_config_settings_view_form" />
        <field name="arch" type="xml">
            <block id="ddmrp_settings" position="after">
                <block title="Forecast" id="ddmrp_forecast">
                    <setting
                        company_dependent="1"
                        help="The yearly cost of keeping stock, as a share of its cost"
                    >
                        <field name="ddmrp_holding_rate" widget="percentage" />
                    </setting>
                    <setting company_dependent="1" help="How far back the forecast looks">
                        <field name="ddmrp_history_years" />
                    </setting>
                    <setting
                        company_dependent="1"
                        help="Take returned goods off the demand of the day they were delivered"
                    >
                        <field name="ddmrp_net_returns" />
                    </setting>
                    <setting
                        company_dependent="1"
                        help="New products take their yearly pattern from older ones like them"
                    >
                        <field name="ddmrp_borrow_season" />
                    </setting>
                    <setting company_dependent="1" help="Seconds for each buffer, in each run">
                        <field name="ddmrp_time_budget" />
                    </setting>
                    <setting company_dependent="1" help="Days until replaced results are deleted">
                        <field name="ddmrp_retention_days" />
                    </setting>
                </block>
            </block>
        </field>
    </record>
</odoo>
