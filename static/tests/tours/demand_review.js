import { addTour, click } from "./patient";

const cell = (month) => `tbody[name=total] [data-month="${month}"]`;
const agree = (month, figure) => [
    { trigger: `${cell(month)} input`, run: `edit ${figure} && press Tab` },
    click("button[name=preview]"),
    { trigger: `.modal [name=summary] tr:contains(Stool):contains(${figure})` },
    click(".modal button[name=action_apply]"),
    { trigger: `body:not(:has(.modal)) ${cell(month)}.o_ddmrp_overridden input:value(${figure})` },
];

addTour("ddmrp_forecast_demand_review", [
    click("button[name=units]"),
    { trigger: "button[name=units].active" },
    ...agree(1, 400),
    ...agree(2, 777),
    click("button[name=undo]"),
    click(".modal .btn-primary"),
    { trigger: `${cell(2)}:not(.o_ddmrp_overridden)` },
    click("button[name=figures]"),
    { trigger: ".o_graph_view" },
]);
