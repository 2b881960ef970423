/** A pivot with a button that goes from the plan's orders to its cash, and back. */
import { _t } from "@web/core/l10n/translation";
import { registry } from "@web/core/registry";
import { useService } from "@web/core/utils/hooks";
import { PivotController } from "@web/views/pivot/pivot_controller";
import { pivotView } from "@web/views/pivot/pivot_view";

class PlanController extends PivotController {
    static template = "ddmrp_forecast.PlanPivot";

    setup() {
        super.setup();
        this.actions = useService("action");
        this.other =
            this.props.resModel === "ddmrp.forecast.plan.line"
                ? { label: _t("Cash"), action: "ddmrp_forecast.action_plan_payments" }
                : { label: _t("Planned Orders"), action: "ddmrp_forecast.action_plan_lines" };
    }

    openOther() {
        return this.actions.doAction(this.other.action, { stackPosition: "replaceCurrentAction" });
    }
}

registry.category("views").add("ddmrp_plan_pivot", { ...pivotView, Controller: PlanController });
