<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.ZoneBarField">
        <t t-set="drawn" t-value="bar" />
        <div t-if="drawn.empty" class="text-muted text-start">No zones</div>
        <div t-else="" class="o_ddmrp_zone_bar" role="img" t-att-aria-label="drawn.label" t-att-data-tooltip="drawn.label">
            <span t-foreach="drawn.zones" t-as="zone" t-key="zone" t-attf-class="o_ddmrp_zone_{{ zone }}" t-attf-style="width: {{ zone_value }}%" />
            <span class="o_ddmrp_net_flow" t-attf-style="inset-inline-start: {{ drawn.marker }}%" />
        </div>
    </t>
</templates>
