"""The request that the engine gets for a buffer: its history, method, cleaning and edits."""

import time
from collections.abc import Callable
from datetime import date
from typing import Any

from odoo import models

from ... import engine
from ..settings.options import engine_options
from ..settings.zone_settings import check_lead_time
from .events.effects import event_arguments
from .history import History, history_inputs
from .lenders import handover_days, lender_inputs
from .lent_seasons import category_patterns, shows_season


def time_budget(seconds: float) -> Callable[[], bool]:
    """Return a test for whether ``seconds`` have passed since its first call."""
    began: list[float] = []

    def out_of_time() -> bool:
        began[:] = began or [time.monotonic()]
        return time.monotonic() - began[0] > seconds

    return out_of_time


def _dated(kind: type, rows: list[list[Any]]) -> tuple[Any, ...]:
    return tuple(
        kind(date.fromisoformat(a), date.fromisoformat(b), *rest)
        for a, b, *rest in rows
    )


def demand_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return what the forecast depends on, apart from the history itself."""
    return {
        **history_inputs(buffer),
        **_import_inputs(buffer),
        **_cleaning_inputs(buffer),
        **_method_inputs(buffer),
    }


def _method_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the forecasting method, its settings and the other data that it may use."""
    method, company = _forecasting_adu_method(buffer), buffer.company_id
    return {
        **options_owner(buffer)._forecast_options(),
        "period": buffer.forecast_period or method.forecast_period or "auto",
        "category_id": company.ddmrp_borrow_season and buffer.product_categ_id.id,
        "borrow_season": company.ddmrp_borrow_season,
        "driver_id": buffer.forecast_driver_id.id,
        "driver_values": buffer.forecast_driver_id.values_stamp,
        "related_ids": sorted(buffer.forecast_related_ids.ids),
    }


def _cleaning_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return the cleaning settings, the events, and the planner's edits to demand."""
    settings = buffer._forecast_settings()
    names = ("outlier_action", "outlier_detector", "stockouts_unknown")
    stamp, inherited = buffer._origin.events_stamp, buffer._forecast_inherited_events()
    return {
        "cleaning": [settings[name] for name in names],
        "corrections": buffer.correction_ids._as_rows(),
        "overrides": buffer._forecast_overrides(),
        "lender": lender_inputs(buffer),
        "events": [stamp, inherited] if inherited else stamp,
    }


def _import_inputs(buffer: models.Model) -> dict[str, Any]:
    """Return an input that changes whenever the imported history does."""
    return {"imported": buffer._origin.imported_stamp or ""}


def options_owner(buffer: models.Model) -> models.Model:
    """Return the record that chooses the method: the buffer, or else its ADU method."""
    return buffer if buffer.forecast_method else _forecasting_adu_method(buffer)


def _forecasting_adu_method(buffer: models.Model) -> models.Model:
    method = buffer.adu_calculation_method
    return method if method.uses_forecast else method.browse()


def is_slow(buffer: models.Model) -> bool:
    """Whether the buffer's forecasting method takes seconds, and not milliseconds."""
    return any(engine.METHODS[key].slow for key in buffer.forecast_methods_in_use)


def history_sources(buffers: models.Model) -> models.Model:
    """The other buffers whose history these buffers' forecasts draw on."""
    return buffers.forecast_related_ids._origin | buffers.history_lender_id


def read_histories(buffers: models.Model) -> dict[int, History]:
    return dict((buffers._origin | history_sources(buffers))._forecast_history())


def demand_requests(buffers: models.Model) -> list[engine.DemandRequest]:
    """The engine's input for each buffer, or draft of a buffer, in order."""
    inputs = [demand_inputs(buffer) for buffer in buffers]
    return requests_from(buffers, read_histories(buffers), inputs)


def requests_from(
    buffers: models.Model, histories: dict[int, History], inputs: list[dict[str, Any]]
) -> list[engine.DemandRequest]:
    calendars = {house: house._forecast_calendar() for house in buffers.warehouse_id}
    young = buffers._origin.filtered(lambda b: not shows_season(histories[b.id]))
    read = dict(histories)
    patterns = category_patterns(young, read)
    events = event_arguments(buffers._origin, read)
    requests = [
        engine.DemandRequest(
            calendar=calendars[buffer.warehouse_id],
            category=patterns.get(buffer._origin.id),
            **events.get(buffer._origin.id, {}),
            **_request_values(buffer, given, histories),
        )
        for buffer, given in zip(buffers, inputs, strict=True)
    ]
    return _with_borrowed(buffers, requests, read)


def _with_borrowed(
    buffers: models.Model,
    requests: list[engine.DemandRequest],
    histories: dict[int, History],
) -> list[engine.DemandRequest]:
    """Put its lender's demand before that of each buffer that is under two years old."""
    young = buffers.filtered(
        lambda b: b.history_lender_id and not shows_season(histories[b._origin.id])
    )
    if not young:
        return requests
    events = event_arguments(young.history_lender_id.sudo(), histories)
    handovers, joined = handover_days(young), dict(zip(buffers, requests, strict=True))
    for buffer in young:
        lender, id_ = buffer.history_lender_id.sudo(), buffer._origin.id
        history = histories[lender.id].on_days_of(histories[id_])
        inputs = _cleaning_inputs(lender)
        inputs["corrections"] += [[str(d), str(d), "exclude"] for d in handovers[id_]]
        lent = engine.DemandRequest(
            calendar=lender.warehouse_id._forecast_calendar(),
            **events.get(lender.id, {}),
            **_history_values(lender, inputs, history),
        )
        joined[buffer] = engine.borrow_history(
            joined[buffer], lent, buffer.history_lender_factor
        )
    return [joined[buffer] for buffer in buffers]


def _history_values(
    buffer: models.Model, inputs: dict[str, Any], history: History
) -> dict[str, Any]:
    """The arguments of ``engine.DemandRequest`` that describe the past."""
    return {
        "start": history.start,
        "daily": history.daily,
        "spans": history.spans,
        "on_hand": history.on_hand,
        "cleaning": engine.Cleaning(*inputs["cleaning"]),
        "corrections": _dated(engine.Correction, inputs["corrections"]),
        "overrides": _dated(
            engine.Override, [*buffer._forecast_past_overrides(), *inputs["overrides"]]
        ),
    }


def _request_values(
    buffer: models.Model, inputs: dict[str, Any], histories: dict[int, History]
) -> dict[str, Any]:
    """One buffer's arguments of ``engine.DemandRequest``."""
    history, lead_time = histories[buffer._origin.id], buffer._forecast_lead_time()
    check_lead_time(buffer, lead_time)
    driver = buffer.forecast_driver_id
    return {
        **_history_values(buffer, inputs, history),
        "period": inputs["period"],
        "method": inputs["method"],
        "reach_days": max(lead_time, buffer._get_horizon_adu_future_demand()),
        "lead_time": lead_time,
        "options": engine_options(inputs),
        "window_days": inputs["window_days"],
        "related": tuple(histories[id_].like(history) for id_ in inputs["related_ids"]),
        "driver": driver._daily(history.start, history.end) if driver else None,
        "memory": buffer._forecast_memory() if is_slow(buffer) else None,
        "out_of_time": time_budget(buffer.company_id.ddmrp_time_budget),
    }
