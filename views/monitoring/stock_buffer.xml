<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="stock_buffer_view_form_accuracy" model="ir.ui.view">
        <field name="model">stock.buffer</field>
        <field name="inherit_id" ref="stock_buffer_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//notebook[@name='forecast_pages']/page[@name='overrides']" position="before">
                <page name="accuracy" string="Accuracy">
                    <p class="text-muted" invisible="live_periods">
                        Nothing to show yet. Once a forecast has been in use for a whole period,
                        the next run compares it with demand.
                    </p>
                    <field name="control_chart" lazy="1" widget="ddmrp_forecast_chart" invisible="not live_periods" />
                    <group invisible="not live_periods">
                        <group name="live_words" string="Forecasts That Were in Use">
                            <field name="live_summary" lazy="1" />
                            <field name="override_effect" lazy="heading" string="Overrides" />
                        </group>
                        <group name="live_reading" string="Reading the Chart">
                            <p colspan="2" class="text-muted mb-0">
                                Above zero, demand was more than forecast. Single dots may fall anywhere.
                                When the line leaves the band, check the history or add an override.
                            </p>
                            <div colspan="2">
                                <button name="action_view_scores" type="object" string="See Each Period" icon="fa-list" class="btn-link px-0" />
                            </div>
                        </group>
                    </group>
                </page>
            </xpath>
        </field>
    </record>
</odoo>
