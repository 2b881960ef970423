<?xml version="1.0" encoding="utf-8" ?>
<templates xml:space="preserve">
    <t t-name="ddmrp_forecast.PlanPivot" t-inherit="web.PivotView" t-inherit-mode="primary">
        <xpath expr="//t[@t-set-slot='layout-actions']" position="before">
            <t t-set-slot="control-panel-create-button">
                <button name="other_plan" class="btn btn-secondary text-nowrap" t-on-click="openOther" t-out="other.label" />
            </t>
        </xpath>
    </t>
</templates>
