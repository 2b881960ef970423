<?xml version="1.0" encoding="utf-8" ?>
<templates>
    <t t-name="ddmrp_forecast.SettingSource">
        <span t-if="origin" class="small d-flex align-items-baseline gap-1">
            <span t-if="origin.own">Set here</span>
            <span t-else="" class="text-muted text-truncate" t-att-title="origin.source" t-esc="origin.source" />
            <t t-if="props.record.isInEdition">
                <button t-if="origin.own" name="inherit" tabindex="-1" class="btn btn-link btn-sm p-0 fa fa-undo" t-att-title="inheritLabel" t-att-aria-label="inheritLabel" t-on-click="() => this.setOwn(false)" />
                <button t-else="" name="pin" tabindex="-1" class="btn btn-link btn-sm p-0 fa fa-thumb-tack" t-att-title="pinLabel" t-att-aria-label="pinLabel" t-on-click="() => this.setOwn(true)" />
            </t>
        </span>
    </t>
</templates>
