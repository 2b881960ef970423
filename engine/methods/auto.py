"""The default: route each cut by its demand class, and combine rather than select."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..notes import Code, Note
from ..series import Flags, Floats, Series, running_total
from .base import Method, Prediction, combine
from .intermittent import smoothed_rate
from .kernel import likelihood_weights
from .smoothing import DAMPED_GRID, THETA_FAMILY, TREND_PERIODS, Family
from .spells import in_spells, spells
from .stretches import Stretch, join, split

_REGULAR = (
    replace(THETA_FAMILY, drift=0.65),
    Family(DAMPED_GRID, drift=1.0, adjusted=True),
)
# How far the members' past errors move their weights from equal.
_TEMPER = 0.15
# Below this many periods, a level that seems to move may well be noise.
_YOUNG = 36
# The most that the whole history weighs in a rate. It is half at one demand a year.
_LONG_MEMORY = 0.6


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    splits = [split(series, broad=True) for series in batch]
    clustered = [in_spells(stretches) for stretches in splits]
    wanted = [
        i
        for i, series in enumerate(batch)
        if (clustered[i] | ~(_short(series) | series.sparse)).any()
    ]
    members = [family.predict([splits[i] for i in wanted]) for family in _REGULAR]
    regular = {
        i: combine(predictions, "theta+damped")
        for i, *predictions in zip(wanted, *members, strict=True)
    }
    predictions = [_route(each, regular.get(i)) for i, each in enumerate(splits)]
    for i, cuts in enumerate(clustered):
        if cuts.any():
            three = [predictions[i], regular[i], spells(splits[i])]
            predictions[i] = _weigh(batch[i], three, cuts)
    return predictions


def _short(series: Series) -> Flags:
    return (series.known < TREND_PERIODS) & ~series.sparse


def _route(stretches: Sequence[Stretch], regular: Prediction | None) -> Prediction:
    """Give each cut the forecast that suits what was known there."""
    series = stretches[0].series
    sparse, short = series.sparse, _short(series)
    share = {"share": float(series.demand_share[-1])}
    young = (series.known < _YOUNG) & ~sparse
    mean = _plain_mean(stretches) if (young | sparse).any() else None
    routes = []
    if regular is not None:
        if mean is not None and young.any():
            regular = _steadied(series, regular, mean)
        routes.append((~(sparse | short), regular, Note(Code.AUTO_REGULAR, share)))
    if mean is not None and sparse.any():
        rate = _lengthened(series, smoothed_rate(stretches), mean)
        routes.append((sparse, rate, Note(Code.AUTO_SPARSE, share)))
    if mean is not None and short.any():
        periods = {"periods": int(series.known[-1])}
        routes.append((short, mean, Note(Code.AUTO_SHORT, periods)))
    past = routes[0][1].past
    for cuts, prediction, _ in routes[1:]:
        past = np.where(cuts[:-1, None], prediction.past, past)
    _, final, reason = next(route for route in routes if route[0][-1])
    return replace(final, past=past, notes=(reason, *final.notes))


def _plain_mean(stretches: Sequence[Stretch]) -> Prediction:
    """The mean of all known periods, times the season."""
    series = stretches[0].series
    blocks = []
    for stretch in stretches:
        known = ~np.isnan(stretch.values)
        demand = running_total(np.where(known, stretch.values, 0.0))[stretch.cuts]
        periods = running_total(known * stretch.season[: len(known)])[stretch.cuts]
        periods += series.idle_lead[series.cuts.searchsorted(stretch.cuts)]
        rates = np.repeat((demand / periods)[:, None], stretch.steps, axis=1)
        blocks.append(stretch.with_season(rates))
    return replace(join(blocks, stretches[-1], seasonal=True), method="moving_average")


def _steadied(series: Series, regular: Prediction, mean: Prediction) -> Prediction:
    """Draw a young history's forecast to its mean, by the share of it that is noise."""
    values, count = series.values[~np.isnan(series.values)], series.known
    swing = running_total(values**2)[count] - running_total(values)[count] ** 2 / count
    # Von Neumann's ratio: 1 for pure noise, and near 0 for a trend.
    noise = running_total(np.diff(values) ** 2)[count - 1] / np.maximum(2 * swing, 1e-9)
    share = np.minimum(noise, 1.0) * np.maximum(1 - count / _YOUNG, 0.0)
    share[series.sparse] = 0.0
    return replace(
        regular,
        past=regular.past + share[:-1, None] * (mean.past - regular.past),
        mean=regular.mean + share[-1] * (mean.mean - regular.mean),
    )


def _lengthened(series: Series, rate: Prediction, mean: Prediction) -> Prediction:
    """Draw a rare item's rate to its mean: a few years hold too few of its demands."""
    share = _LONG_MEMORY / (1 + series.demand_share * series.task.year)
    share[series.dormant > 0] = 0.0
    recent, overall = (np.append(p.past[:, 0], p.mean[0]) for p in (rate, mean))
    factor = 1 + share * (overall / np.maximum(recent, 1e-100) - 1)
    past = rate.past * factor[:-1, None]
    return replace(rate, past=past, mean=rate.mean * factor[-1], method="ses")


def _weigh(series: Series, members: Sequence[Prediction], cuts: Flags) -> Prediction:
    """At the flagged cuts, average by earlier one-step errors. Elsewhere, the first."""
    past = np.maximum([member.past for member in members], 0.0)
    means = np.maximum([member.mean for member in members], 0.0)
    actual = series.values[series.cuts[:-1]]
    squares = np.nan_to_num(np.square(actual - past[:, :, 0]))
    misfit: Floats = np.array([running_total(row) for row in squares]).T
    weights = likelihood_weights(misfit, running_total(~np.isnan(actual)), _TEMPER)
    weights[~cuts] = np.arange(len(members)) == 0
    weights /= weights.sum(axis=1, keepdims=True)
    return replace(
        members[0],
        past=(weights[:-1].T[:, :, None] * past).sum(axis=0),
        mean=(weights[-1][:, None] * means).sum(axis=0),
        notes=members[0].notes + (Note(Code.AUTO_SPELLS),) * int(cuts[-1]),
    )


AUTO = Method(_predict, seasonal=True, sparse=True)
