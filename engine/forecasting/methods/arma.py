"""The exact likelihood of a regression with seasonal ARIMA errors.

The order search and the Bayesian sampler evaluate it thousands of times. On short
histories, one Cholesky factorisation is many times faster than a state-space filter.

The parameters, called `free`, may be any real numbers. `tanh` maps them to partial
autocorrelations, which always give stationary and invertible coefficients.

>>> walk = Order(0, 1, 0, 0, 0, 0, season=1)  # a random walk
>>> model = Model(np.array([1.0, 3, 4, 7]), walk, True, np.empty((6, 0)))
>>> model.fit().forecast().round(2).tolist()  # it drifts by the mean change
[9.0, 11.0]
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.arrays import Floats

# Partial autocorrelations are limited to this size, to stay away from a unit root.
_EDGE = 0.98
# This ridge keeps the normal equations solvable when two regressors are alike.
_RIDGE = 1e-9
# This is added to the sum of squares, or a perfect fit's likelihood would be infinite.
_LEAST_SQUARES = 1e-18


class Order(NamedTuple):
    """(p, d, q)(P, D, Q) and the length of the season."""

    ar: int
    diff: int
    ma: int
    seasonal_ar: int
    seasonal_diff: int
    seasonal_ma: int
    season: int

    def __str__(self) -> str:
        seasonal = "({},{},{})[{}]".format(*self[3:]) if any(self[3:6]) else ""
        return "({},{},{})".format(*self[:3]) + seasonal

    @property
    def terms(self) -> tuple[int, int, int, int]:
        """The number of coefficients of each kind, in the order of statsmodels."""
        return self.ar, self.ma, self.seasonal_ar, self.seasonal_ma

    @property
    def term_names(self) -> list[str]:
        """The name of each coefficient, such as "ar1" or "sma1"."""
        return [
            f"{name}{lag}"
            for name, count in zip(("ar", "ma", "sar", "sma"), self.terms, strict=True)
            for lag in range(1, count + 1)
        ]

    @property
    def lost(self) -> int:
        """Periods used up by differencing."""
        return self.diff + self.seasonal_diff * self.season

    def difference(self, values: Floats) -> Floats:
        """Take the ordinary and the seasonal differences, which drops `lost` periods."""
        for lag in [1] * self.diff + [self.season] * self.seasonal_diff:
            values = values[lag:] - values[:-lag]
        return values

    def integrate(self, values: Floats, changes: Floats) -> Floats:
        """Undo the differences: continue `values` so that they change by `changes`."""
        from scipy.signal import lfilter

        impulse = np.zeros(2 * self.lost + 1)
        impulse[self.lost] = 1
        weights = self.difference(impulse)
        seen = lfilter(weights, [1.0], values)
        return np.asarray(lfilter([1.0], weights, np.r_[seen, changes])[len(values) :])

    def coefficients(self, free: Floats) -> list[list[float]]:
        """The AR, MA, seasonal AR and seasonal MA coefficients, in statsmodels' signs."""
        partials = iter((_EDGE * np.tanh(free)).tolist())
        kinds = []
        for count, sign in zip(self.terms, (1, -1, 1, -1), strict=True):
            kind: list[float] = []
            for _ in range(count):  # Durbin-Levinson
                last = next(partials)
                kind = [a - last * b for a, b in zip(kind, kind[::-1], strict=True)]
                kind.append(last)
            kinds.append([sign * value for value in kind])
        return kinds

    def polynomials(self, free: Floats) -> tuple[Floats, Floats]:
        """Return the AR and MA lag polynomials, each times its seasonal part."""
        ar, ma, seasonal_ar, seasonal_ma = self.coefficients(free)
        return self._product(ar, seasonal_ar, -1), self._product(ma, seasonal_ma, 1)

    def _product(self, plain: list[float], seasonal: list[float], sign: int) -> Floats:
        by_lag = np.zeros(len(seasonal) * self.season + 1)
        by_lag[:: self.season] = [1.0, *(sign * value for value in seasonal)]
        return np.convolve([1.0, *(sign * value for value in plain)], by_lag)

    def autocovariances(self, free: Floats, lags: int) -> Floats:
        """Return those of the differenced series, for shocks with a variance of 1."""
        size = 1 << max(4 * lags, 64 * self.season, 256).bit_length()
        ar, ma = self.polynomials(free)
        gain = np.abs(np.fft.rfft(ma, size) / np.fft.rfft(ar, size))
        return np.fft.irfft(np.square(gain), size)[:lags]


@dataclass(frozen=True, eq=False)
class Model:
    """A history without unknown periods, an order, and past and future regressors."""

    values: Floats
    order: Order
    constant: bool  # in the differenced series
    regressors: Floats  # periods of the history and ahead x regressors

    def __str__(self) -> str:
        return f"{self.order} + c" if self.constant else str(self.order)

    @cached_property
    def changes(self) -> Floats:
        return self.order.difference(self.values)

    @cached_property
    def design(self) -> Floats:
        """The differenced regressors, then the constant."""
        columns = self.order.difference(self.regressors)
        return np.c_[columns, np.ones((len(columns), int(self.constant)))]

    @cached_property
    def _table(self) -> Floats:
        return np.column_stack([self.changes, self.design[: len(self.changes)]])

    def at(self, free: Floats) -> "Fit":
        """Fit the regressors by generalised least squares, given the ARMA parameters."""
        from scipy.linalg import lapack, toeplitz

        covariance = toeplitz(self.order.autocovariances(free, len(self.changes)))
        factor, failed = lapack.dpotrf(covariance.T, lower=1, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("The model is too close to a unit root")
        white = lapack.dtrtrs(factor, self._table, lower=1)[0]
        target, design = white[:, 0], white[:, 1:]
        precision = design.T @ design + _RIDGE * np.eye(design.shape[1])
        effects = np.linalg.solve(precision, design.T @ target)
        return Fit(self, free, factor, precision, effects, target - design @ effects)

    def fit(self) -> "Fit":
        """Return a fit that is close to the maximum of the likelihood."""
        from scipy.optimize import leastsq

        free = np.zeros(sum(self.order.terms))
        if len(free):
            free = leastsq(
                lambda trial: self.at(trial).scaled_errors,
                free,
                ftol=1e-4,
                factor=1.0,
                diag=np.ones(len(free)),
                maxfev=12 * (len(free) + 1),
                full_output=True,
            )[0]
        return self.at(free)


@dataclass(frozen=True, eq=False)
class Fit:
    """A model at one value of its parameters."""

    model: Model
    free: Floats
    factor: Floats  # the Cholesky factor of the differences' covariance
    precision: Floats  # of the effects, for shocks of variance 1
    effects: Floats  # the coefficient of each column of the design
    errors: Floats  # standardised one-step errors

    @property
    def _log_determinant(self) -> float:
        return 2 * float(np.log(self.factor.diagonal()).sum())

    @property
    def scaled_errors(self) -> Floats:
        """The errors, scaled so that least squares on them maximises the likelihood."""
        return self.errors * np.exp(self._log_determinant / (2 * len(self.errors)))

    @property
    def _freedom(self) -> int:
        return max(len(self.errors) - len(self.effects), 1)

    @property
    def variance(self) -> float:
        return (float(self.errors @ self.errors) + _LEAST_SQUARES) / self._freedom

    @property
    def aicc(self) -> float:
        """The AICc, without a constant that models with the same differences share."""
        count, size = len(self.errors), len(self.free) + len(self.effects) + 1
        squares = np.square(self.scaled_errors).sum() + _LEAST_SQUARES
        return float(count * (np.log(squares) + 2 * size / max(count - size - 1, 0.1)))

    @property
    def t_values(self) -> Floats:
        standard_errors = np.sqrt(
            self.variance * np.linalg.inv(self.precision).diagonal()
        )
        return np.asarray(self.effects / standard_errors)

    @property
    def log_evidence(self) -> float:
        """The log likelihood with the effects and the variance integrated out."""
        volume = self._log_determinant + np.linalg.slogdet(self.precision)[1]
        return float(-(volume + self._freedom * np.log(self.variance)) / 2)

    def forecast(self) -> Floats:
        """The expected value of each period ahead."""
        from scipy.linalg import lapack

        model, count = self.model, len(self.errors)
        weights = lapack.dtrtrs(self.factor, self.errors, lower=1, trans=1)[0]
        covariances = model.order.autocovariances(self.free, len(model.design))
        changes = np.convolve(covariances[1:], weights, "valid")
        changes += model.design[count:] @ self.effects
        return model.order.integrate(model.values, changes)

    def forecast_variance(self) -> Floats:
        """The variance of each period ahead."""
        from scipy.signal import lfilter

        order = self.model.order
        impulse = np.zeros(len(self.model.design) - len(self.errors))
        impulse[0] = 1
        ar, ma = order.polynomials(self.free)
        response = order.integrate(np.zeros(1), lfilter(ma, ar, impulse))
        return self.variance * np.cumsum(np.square(response))
