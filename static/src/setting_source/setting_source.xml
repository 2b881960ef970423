<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.SettingSource">
        <span t-if="origin" class="small d-block text-truncate">
            <t t-if="isException">
                Set here
                <button t-if="props.record.isInEdition" class="btn btn-link btn-sm p-0 fa fa-undo" t-att-title="resetLabel" t-att-aria-label="resetLabel" t-on-click="reset" />
            </t>
            <span t-elif="origin.own">Set here</span>
            <span t-else="" class="text-muted" t-att-title="origin.source" t-esc="origin.source" />
        </span>
    </t>
</templates>
