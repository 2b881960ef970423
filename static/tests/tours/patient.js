/** Registers a tour that also passes on a slow, busy machine. */
import { waitUntil } from "@web/core/macro";
import { rpcBus } from "@web/core/network/rpc";
import { registry } from "@web/core/registry";

// The longest that Odoo allows.
const STEP_MS = 60_000;
const QUIET_FRAMES = 5;

const pending = new Set();
rpcBus.addEventListener("RPC:REQUEST", ({ detail }) => pending.add(detail.data.id));
rpcBus.addEventListener("RPC:RESPONSE", ({ detail }) => pending.delete(detail.data.id));

/** A view first shows its cached records, and is drawn again when the server answers. */
const atRest = {
    content: "Odoo has its answers, and has drawn them",
    trigger: "body",
    run() {
        let quiet = 0;
        return waitUntil(() => (quiet = pending.size ? 0 : quiet + 1) > QUIET_FRAMES);
    },
};

export const click = (trigger) => ({ trigger, run: "click" });

export const menu = (name) => [
    click("body:not(:has(.modal)) .o_menu_sections button:contains(Buffers)"),
    click(`.dropdown-item:contains(/^${name}$/)`),
];

export function addTour(name, steps) {
    const settled = steps.flatMap((step) =>
        step.run ? [{ trigger: step.trigger }, atRest, step] : [step]
    );
    registry.category("web_tour.tours").add(name, {
        steps: () => [...settled, atRest].map((step) => ({ ...step, timeout: STEP_MS })),
    });
}
