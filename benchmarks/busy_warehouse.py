"""A trial of two runs at once, while users deliver, edit and forecast from the form."""

import itertools
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any

from .servers import Server, until
from .trial import Trial, require

Call = Callable[..., Any]
DEADLOCKS = "SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()"
RUNNING = "SELECT count(*) FROM ddmrp_forecast_run WHERE state = 'running'"
ORDERS = """
    SELECT b.id, sum(l.product_qty), b.top_of_green - b.net_flow_position
    FROM stock_buffer b JOIN purchase_order_line l USING (product_id) GROUP BY b.id
"""
LOCK_SECONDS = 10


def _deliver(trial: Trial, call: Call, buffer_id: int) -> None:
    product = trial.one("SELECT product_id FROM stock_buffer WHERE id = %s", buffer_id)
    kind = trial.one("SELECT min(out_type_id) FROM stock_warehouse")
    move = {"product_id": product, "product_uom_qty": 60}
    values = {"picking_type_id": kind, "move_ids": [[0, 0, move]]}
    picking = call("stock.picking", "create", values)
    call("stock.picking", "action_confirm", [picking])
    moves = call("stock.move", "search", [["picking_id", "=", picking]])
    call("stock.move", "write", moves, {"quantity": 60, "picked": True})
    call("stock.picking", "button_validate", [picking])
    state = trial.one("SELECT state FROM stock_picking WHERE id = %s", picking)
    require(state == "done", "every delivery is validated")


def busy(trial: Trial, server: Server) -> dict[str, float]:
    """Two runs, deliveries, edits and run_forecast() at once"""
    call, ids = server.client(), trial.ids
    shipped, idle, edited, asked = (ids[n :: len(ids) // 8][:8] for n in range(4))
    call("res.company", "write", [1], {"ddmrp_auto_update_nfp": True})
    procure = {"auto_procure": True, "auto_procure_option": "standard"}
    call("stock.buffer", "write", shipped + idle, procure)
    # Prepare a run in which every buffer failed. Retrying it starts the second run.
    trial.start()
    trial.finish()
    trial.sql(
        """UPDATE ddmrp_forecast_result SET state = 'failed';
           UPDATE stock_buffer SET forecast_result_id = NULL, adu = 0;
           UPDATE ddmrp_forecast_chunk SET applied_count = 0;
           UPDATE ddmrp_forecast_run SET create_date = now() AT TIME ZONE 'UTC'"""
    )
    deadlocks = trial.one(DEADLOCKS)
    edits: dict[int, int] = {}
    waits: list[float] = []

    def keep_doing(act: Callable[[Call, int, int], object], buffers: list[int]) -> int:
        def timed(*arguments: Any) -> Any:
            began = time.monotonic()
            answer = client(*arguments)
            waits.append(time.monotonic() - began)
            return answer

        client = server.client()
        for turn in itertools.count():
            if not trial.one(RUNNING):
                break
            act(timed, buffers[turn % len(buffers)], turn)
            time.sleep(0.3)
        return turn

    def edit(client: Call, buffer_id: int, turn: int) -> None:
        client("stock.buffer", "write", [buffer_id], {"extra_lead_time": turn % 7 + 1})
        edits[buffer_id] = turn % 7 + 1

    with ThreadPoolExecutor() as pool, closing(trial.connect()) as holder:
        holder.cursor().execute(
            "SELECT FROM stock_buffer WHERE id = %s FOR NO KEY UPDATE", [ids[5]]
        )
        first = trial.one("SELECT id FROM ddmrp_forecast_run")
        call("ddmrp.forecast.run", "action_retry", [first])
        trial.start()
        until(lambda: trial.one(RUNNING) == 2, "both runs")
        people = {
            "deliveries": (lambda c, id_, _: _deliver(trial, c, id_), shipped),
            "edits": (edit, edited),
            "form runs": (
                lambda c, id_, _: c("stock.buffer", "run_forecast", [id_]),
                asked,
            ),
        }
        tasks = {name: pool.submit(keep_doing, *task) for name, task in people.items()}
        time.sleep(LOCK_SECONDS)
        holder.rollback()
        counts = trial.finish()
        counts |= {name: task.result() for name, task in tasks.items()}
    trial.check()
    trial.check_figures(*edited)
    stored = dict(trial.sql("SELECT id, extra_lead_time FROM stock_buffer"))
    require(edits and edits.items() <= stored.items(), "no edit is lost")
    require(trial.one(DEADLOCKS) == deadlocks, "there is no deadlock")
    require(not counts["failed"], "no buffer fails")
    orders = trial.sql(ORDERS)
    require(orders, "deliveries place orders")
    for buffer_id, ordered, missing in orders:
        require(buffer_id in shipped, "a run places no order")
        require(float(ordered) <= float(missing) + 1, "nothing is ordered twice")
    call("res.company", "write", [1], {"ddmrp_auto_update_nfp": False})
    call("stock.buffer", "write", shipped + idle, {"auto_procure": False})
    return counts | {"buffers that ordered": len(orders), "slowest call": max(waits)}
