<?xml version="1.0" encoding="utf-8" ?>
<odoo>
    <record id="report_what_if" model="ir.actions.report">
        <field name="name">What If</field>
        <field name="model">ddmrp.forecast.whatif</field>
        <field name="report_type">qweb-pdf</field>
        <field name="report_name">ddmrp_forecast.what_if_report</field>
    </record>

    <template id="what_if_report">
        <t t-call="ddmrp_forecast.report_page">
            <t t-set="heading">What If</t>
            <t t-foreach="docs" t-as="wizard">
                <t t-set="lines" t-value="wizard.line_ids" />
                <p>
                    <strong t-if="wizard.buffer_count &lt;= 10" class="o_name" t-out="wrappable('; '.join(wizard.buffer_ids.product_id.mapped('display_name')))" />
                    <strong t-else="">Buffers: <t t-out="wizard.buffer_count" /></strong>
                    <br />
                    <t t-out="wizard.summary" />
                </p>
                <p t-if="wizard.warning" class="fw-bold" t-out="wizard.warning" />
                <table class="table table-sm table-borderless small">
                    <tr class="border-bottom fw-bold">
                        <td />
                        <td t-foreach="lines" t-as="line" class="text-end" t-out="line.name" />
                    </tr>
                    <tr t-foreach="figures" t-as="figure" t-att-class="'border-bottom' + (' fw-bold' if figure['name'] == 'total_cost' else '')">
                        <td class="text-nowrap" t-out="figure['label']" />
                        <td t-foreach="lines" t-as="line" class="text-end text-nowrap" t-out="show(line, figure['name'])" />
                    </tr>
                </table>
                <p t-foreach="lines.filtered('verdict')" t-as="line" class="mb-1">
                    <strong><t t-out="line.name" />.</strong>
                    <t t-out="line.verdict" />
                </p>
                <p class="text-muted" t-out="wizard.caveats" />
                <div t-if="wizard.service_chart" class="o_buffer pt-3">
                    <h5>Stock against service</h5>
                    <t t-call="ddmrp_forecast.report_chart">
                        <t t-set="drawn" t-value="layout(wizard.service_chart, 860, 260)" />
                    </t>
                </div>
                <div t-foreach="lines.filtered('has_chart')" t-as="line" class="o_buffer pt-3">
                    <h5>Stock over time: <t t-out="line.name" /></h5>
                    <t t-call="ddmrp_forecast.report_chart">
                        <t t-set="drawn" t-value="layout(line.chart, 860, 200)" />
                    </t>
                </div>
            </t>
        </t>
    </template>
</odoo>
