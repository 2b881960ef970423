<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="partner_view_form_terms" model="ir.ui.view">
        <field name="model">res.partner</field>
        <field name="inherit_id" ref="partner_view_form_lead_time" />
        <field name="arch" type="xml">
            <div name="ddmrp_record" position="before">
                <p class="text-muted" invisible="is_company or not parent_id">The terms of an order are entered on the company.</p>
                <group name="ddmrp_terms" invisible="parent_id and not is_company">
                    <group string="Order Days">
                        <div colspan="2" class="mb-2">
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_mon" class="w-auto mb-0" /><label for="ddmrp_order_mon" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_tue" class="w-auto mb-0" /><label for="ddmrp_order_tue" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_wed" class="w-auto mb-0" /><label for="ddmrp_order_wed" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_thu" class="w-auto mb-0" /><label for="ddmrp_order_thu" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_fri" class="w-auto mb-0" /><label for="ddmrp_order_fri" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_sat" class="w-auto mb-0" /><label for="ddmrp_order_sat" class="fw-normal mb-0" />
                            </span>
                            <span class="d-inline-flex align-items-center me-2">
                                <field name="ddmrp_order_sun" class="w-auto mb-0" /><label for="ddmrp_order_sun" class="fw-normal mb-0" />
                            </span>
                        </div>
                        <label for="ddmrp_order_weeks" />
                        <div class="o_row"><field name="ddmrp_order_weeks" class="oe_inline" /><span>weeks</span></div>
                        <field name="ddmrp_order_start" invisible="not ddmrp_order_weeks" placeholder="Today" />
                        <field name="ddmrp_auto_order" />
                    </group>
                    <group string="Smallest Order">
                        <field name="ddmrp_currency_id" invisible="1" />
                        <field name="ddmrp_minimum_value" widget="monetary" options="{'currency_field': 'ddmrp_currency_id'}" />
                        <label for="ddmrp_minimum_weight" />
                        <div class="o_row"><field name="ddmrp_minimum_weight" class="oe_inline" /><field name="ddmrp_weight_unit" /></div>
                        <label for="ddmrp_minimum_volume" />
                        <div class="o_row"><field name="ddmrp_minimum_volume" class="oe_inline" /><field name="ddmrp_volume_unit" /></div>
                        <field name="ddmrp_minimum_units" />
                    </group>
                    <group string="Freight">
                        <field name="ddmrp_freight" widget="monetary" options="{'currency_field': 'ddmrp_currency_id'}" />
                        <field name="ddmrp_free_above" widget="monetary" options="{'currency_field': 'ddmrp_currency_id'}" invisible="not ddmrp_freight" />
                    </group>
                    <group string="Container">
                        <label for="ddmrp_container_volume" />
                        <div class="o_row"><field name="ddmrp_container_volume" class="oe_inline" /><field name="ddmrp_volume_unit" /></div>
                        <label for="ddmrp_container_weight" />
                        <div class="o_row"><field name="ddmrp_container_weight" class="oe_inline" /><field name="ddmrp_weight_unit" /></div>
                    </group>
                </group>
            </div>
        </field>
    </record>

    <record id="res_config_settings_view_form_buying" model="ir.ui.view">
        <field name="model">res.config.settings</field>
        <field name="inherit_id" ref="res_config_settings_view_form" />
        <field name="arch" type="xml">
            <xpath expr="//field[@name='ddmrp_retention_days']/.." position="before">
                <setting company_dependent="1" help="The most that one day's suggested orders may cost, or 0">
                    <field name="ddmrp_cash_limit" />
                    <field name="ddmrp_currency_id" invisible="1" />
                </setting>
                <setting company_dependent="1" help="Of sending one product to another warehouse" groups="stock.group_stock_multi_warehouses">
                    <field name="ddmrp_transfer_cost" />
                </setting>
            </xpath>
        </field>
    </record>
</odoo>
