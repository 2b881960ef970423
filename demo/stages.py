# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""Fill the database in stages, each committed with a note of how far it got."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path

from odoo import api, fields, models, modules

from .branches import open_branches, unbalance
from .catalogue import create_buffers, set_up_company
from .closures import add_closure_and_plan
from .events import add_events
from .files import file_items
from .generated import generated_items
from .history import write_history
from .issued import issue_past_forecasts
from .item import Item
from .morning import plan_ahead
from .positions import open_orders, refresh
from .rules import replace_by_rules
from .supply import plan_flows
from .vendors import add_terms

STATE_KEY = "ddmrp_forecast.demo_state"
GENERATED = "generated"
QUIET = {"tracking_disable": True, "no_ddmrp_auto_update_nfp": True, "tz": "UTC"}


def fill(
    env: api.Environment,
    history: Path | None = None,
    items: Path | None = None,
    progress: Callable[[str], None] = lambda _message: None,
) -> None:
    """Fill the demo warehouse, or finish filling it, and run the forecast.

    With ``history`` the buffers are that file's items, described by ``items``,
    and those of an earlier fill are archived. Without it, an earlier fill stays.
    A bad file raises ``ValueError`` before anything is written.
    """
    if items and not history:
        raise ValueError("An item list needs a demand history to go with it.")
    today = fields.Date.today()
    if history:
        catalogue = file_items(history, items, today)
        content = b"".join(path.read_bytes() for path in (history, items) if path)
        load(env, catalogue, hashlib.sha256(content).hexdigest(), progress)
    else:
        load(env, generated_items(today), GENERATED, progress)


def load(
    env: api.Environment,
    items: list[Item],
    source: str,
    progress: Callable[[str], None],
) -> None:
    """Run the stages that are still to do; ``source`` identifies the items."""
    env = env(context={**env.context, **QUIET})
    # For each source, its buffers and its last stage. The demo shows the last source.
    loads = json.loads(env["ir.config_parameter"].get_param(STATE_KEY, "{}"))
    if loads:
        shown = list(loads)[-1]
        source = shown if source == GENERATED else source
        if source != shown:
            progress("Archiving the buffers that the demo held so far")
            _buffers(env, loads[shown]).active = False
            if source in loads:
                loads[source] = loads.pop(source)
                _buffers(env, loads[source]).active = True
                _reached(env, loads, source, loads[source]["stage"])
    else:
        set_up_company(env)
    if source not in loads:
        progress(f"Creating {len(items)} products and their buffers")
        flows = plan_flows(items, fields.Date.today())
        at_branches = [flow for flow in flows if flow.item.branch]
        flows = [flow for flow in flows if not flow.item.branch]
        buffers = create_buffers(env, [flow.item for flow in flows])
        progress("Writing their deliveries and receipts")
        write_history(buffers, flows, with_orders=source == GENERATED)
        if source == GENERATED:
            buffers = replace_by_rules(buffers, flows)
            add_events(buffers)
            buffers |= open_branches(buffers, at_branches)
            add_terms(buffers)
        loads[source] = {"buffers": buffers.ids}
        _reached(env, loads, source, "history")
    buffers = _buffers(env, loads[source])
    if loads[source]["stage"] == "history":
        if source == GENERATED and not buffers.forecast_result_id:
            progress("Generating the forecasts of past weeks")
            issue_past_forecasts(buffers)
            plan_ahead(buffers)
        progress(f"Forecasting and sizing {len(buffers)} buffers")
        buffers.filtered(lambda b: b.red_zone_method == "classic")._calc_adu()
        env["stock.buffer"]._cron_forecast()
        _reached(env, loads, source, "forecast")
    if loads[source]["stage"] == "forecast":
        progress("Adding open orders and working out net flow")
        refresh(buffers)
        open_orders(buffers - unbalance(buffers) if source == GENERATED else buffers)
        refresh(buffers)
        add_closure_and_plan(buffers)
        _reached(env, loads, source, "done")


def _buffers(env: api.Environment, state: dict) -> models.Model:
    return env["stock.buffer"].browse(state["buffers"]).exists()


def _reached(env: api.Environment, loads: dict, source: str, stage: str) -> None:
    loads[source]["stage"] = stage
    env["ir.config_parameter"].set_param(STATE_KEY, json.dumps(loads))
    if not modules.module.current_test:
        env.cr.commit()  # pylint: disable=invalid-commit
