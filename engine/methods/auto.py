"""The default: route each cut by its demand class, and combine rather than select."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..classes import ADI_CUTOFF
from ..notes import Code, Note
from ..series import Flags, Series
from .base import Method, Prediction, combine
from .intermittent import smoothed_rate
from .moving_average import moving_average
from .smoothing import DAMPED_GRID, THETA_FAMILY, TREND_PERIODS, Family
from .stretches import Stretch, split

_REGULAR = (THETA_FAMILY, Family(DAMPED_GRID, drift=1.0, adjusted=True))


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    splits = [split(series) for series in batch]
    wanted = [i for i, s in enumerate(batch) if not (_short(s) | _sparse(s)).all()]
    members = [family.predict([splits[i] for i in wanted]) for family in _REGULAR]
    regular = {
        i: combine(predictions, "theta+damped")
        for i, *predictions in zip(wanted, *members, strict=True)
    }
    return [_route(stretches, regular.get(i)) for i, stretches in enumerate(splits)]


def _sparse(series: Series) -> Flags:
    return series.demand_share <= 1 / ADI_CUTOFF


def _short(series: Series) -> Flags:
    return (series.known < TREND_PERIODS) & ~_sparse(series)


def _route(stretches: Sequence[Stretch], regular: Prediction | None) -> Prediction:
    """Give each cut the forecast that suits what was known there."""
    series = stretches[0].series
    sparse, short = _sparse(series), _short(series)
    share = {"share": float(series.demand_share[-1])}
    routes = []
    if regular is not None:
        routes.append((~(sparse | short), regular, Note(Code.AUTO_REGULAR, share)))
    if sparse.any():
        rate = replace(smoothed_rate(stretches), method="ses")
        routes.append((sparse, rate, Note(Code.AUTO_SPARSE, share)))
    if short.any():
        mean = replace(moving_average(series, TREND_PERIODS), method="moving_average")
        periods = {"periods": int(series.known[-1])}
        routes.append((short, mean, Note(Code.AUTO_SHORT, periods)))
    past = routes[0][1].past
    for cuts, prediction, _ in routes[1:]:
        past = np.where(cuts[:-1, None], prediction.past, past)
    _, final, reason = next(route for route in routes if route[0][-1])
    return replace(final, past=past, notes=(reason, *final.notes))


AUTO = Method(_predict, seasonal=True, sparse=True)
