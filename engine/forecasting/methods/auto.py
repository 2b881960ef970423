"""The default method. It chooses a route at each origin, by the kind of demand.

Sparse demand gets a smoothed rate. A very short history gets its mean. Any other gets
the average of Theta and a damped trend. If empty periods come in runs, an on/off model
joins the average. Forecasts are combined because selecting one of them by its backtest
is unreliable on short histories.

>>> from ..pipeline import forecast
>>> results = forecast([[5, 0, 0] * 4, [5, 7], [5, 7] * 6], 1, 1)
>>> [result.method for result in results]
['ses', 'moving_average', 'theta+damped']
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...common.arrays import Floats
from ...common.notes import Code, Note
from ..method import Method, Prediction
from ..series import Series
from .intermittent import fading, smoothed_rate
from .on_off import is_on_off, on_off_paths
from .refit_windows import Paths, RefitWindows
from .smoothing import DAMPED_GRID, THETA_FAMILY, TREND_PERIODS, Family

# This Theta keeps 65% of the slope, where the standard one keeps half.
_THETA = replace(THETA_FAMILY, drift=0.65)
_DAMPED = Family(DAMPED_GRID, drift=1.0, adjusted=True)
# With fewer periods than this, a change of level may be noise, so the forecast is moved
# toward the mean.
_YOUNG = 36
# The mean of the whole history has at most this weight in a sparse item's rate. At one
# demand a year it has half of this weight.
_MOST_MEAN_WEIGHT = 0.6
# Up to this share of the first demand is discounted. See `_head_start`.
_FIRST_DEMAND = 0.8
# That discount shrinks to nothing as the history reaches this many years.
_FIRST_DEMAND_YEARS = 2


def _predict(batch: Sequence[Series]) -> list[Prediction]:
    windows = RefitWindows(batch, broad=True)
    sparse, broadcast = windows.sparse, windows.by_origin.broadcast
    short = (windows.known < TREND_PERIODS) & ~sparse
    clustered = is_on_off(windows)
    regular = windows.for_some(clustered | ~(sparse | short), _regular)
    mean = broadcast(_plain_mean(windows)) * windows.season_ahead
    steadied = regular + broadcast(_noise_share(windows)) * (mean - regular)
    paths = np.where(broadcast(short), mean, steadied)
    paths = np.where(broadcast(sparse), windows.for_some(sparse, _sparse), paths)
    if clustered.any():
        members = np.array([paths, regular, windows.for_some(clustered, on_off_paths)])
        averaged = np.maximum(members, 0.0).mean(axis=0)
        paths = np.where(broadcast(clustered), averaged, paths)
    paths *= broadcast(1 - _head_start(windows))
    return [
        _explained(*given)
        for given in zip(
            batch,
            windows.predictions(paths, seasonal=True),
            short[windows.last],
            clustered[windows.last],
            strict=True,
        )
    ]


def _explained(
    series: Series, prediction: Prediction, short: bool, clustered: bool
) -> Prediction:
    """Add the name of today's route, and the reason for it."""
    share = {"share": float(series.demand_share[-1])}
    if series.sparse[-1]:
        method, reason = "ses", Note(Code.AUTO_SPARSE, share)
    elif short:
        periods = {"periods": int(series.known[-1])}
        method, reason = "moving_average", Note(Code.AUTO_SHORT, periods)
    else:
        method, reason = "theta+damped", Note(Code.AUTO_REGULAR, share)
    notes = (reason, *prediction.notes, *[Note(Code.AUTO_SPELLS)] * int(clustered))
    return Prediction(prediction.past, prediction.mean, notes, method)


def _regular(windows: RefitWindows) -> Paths:
    theta, damped = (np.maximum(f.paths(windows), 0.0) for f in (_THETA, _DAMPED))
    return (theta + damped) / 2


def _plain_mean(windows: RefitWindows) -> Floats:
    """Return the seasonally adjusted mean of all known periods, at each origin."""
    tracks, known = windows.tracks, windows.known
    demand = windows.at_origins(windows.known_values.cumsum(axis=1), known)
    periods = tracks.season.cumsum(axis=1)[tracks.of_origin, known - 1]
    return np.asarray(demand / (periods + windows.idle_lead))


def _noise_share(windows: RefitWindows) -> Floats:
    """Return the weight of the mean in a young history's forecast, at each origin.

    The weight is higher for a noisier history, and falls to 0 at `_YOUNG` periods.
    """
    values = windows.known_values[:, :_YOUNG]
    count = np.minimum(windows.known, _YOUNG)
    squares, total, steps = (
        windows.at_origins(table.cumsum(axis=1), count)
        for table in (values**2, values, np.diff(values, prepend=values[:, :1]) ** 2)
    )
    # Von Neumann's ratio: 1 for pure noise, and near 0 for a trend.
    noise = steps / np.maximum(2 * (squares - total**2 / count), 1e-9)
    return np.asarray(np.minimum(noise, 1.0) * (1 - count / _YOUNG))


def _sparse(windows: RefitWindows) -> Paths:
    """Forecast sparse demand by a smoothed rate, moved toward the long-run mean.

    The rarer the item, the more the mean counts, because recent periods hold too few of
    its demands.
    """
    share = _MOST_MEAN_WEIGHT / (1 + windows.demand_share * windows.year)
    share[windows.dormant > 0] = 0.0
    fade = fading(windows)
    recent = smoothed_rate(windows)
    rates = recent + share * (
        _plain_mean(windows) / fade[windows.by_origin.starts] - recent
    )
    return np.asarray(windows.by_origin.broadcast(rates) * fade * windows.season_ahead)


def _head_start(windows: RefitWindows) -> Floats:
    """Return the share by which a young history overstates the rate, at each origin.

    A history begins with a demand, and leaves out the wait before it. So n demands in k
    periods mean a probability of (n - 1) / (k - 1), not n / k. Only part of this
    correction is made, because otherwise one sale would give a forecast of 0.
    """
    known, demands = windows.known, windows.demands
    excess = (known - demands) / (demands * np.maximum(known - 1, 1))
    young = np.maximum(1 - known / (_FIRST_DEMAND_YEARS * windows.year), 0.0)
    return np.where(windows.idle_lead > 0, 0.0, _FIRST_DEMAND * young * excess)


AUTO = Method(_predict, seasonal=True)
