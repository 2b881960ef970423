"""bin/bench accuracy on generated files whose scores can be worked out by hand."""

import json
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from odoo.addons.ddmrp_forecast.benchmarks.__main__ import main
from odoo.addons.ddmrp_forecast.benchmarks.data import read_demand


@pytest.fixture
def write(tmp_path):
    def write(rows):
        file = tmp_path / "demand.csv"
        file.write_text("\n".join(["item,date,quantity", *rows]))
        return str(file)

    return write


def test_monthly_scores(write, capsys):
    rows = [f"A,{2020 + t // 12}-{t % 12 + 1:02}-01,{t}" for t in range(31)]
    file = write([*rows, "short,2020-01-01,5"])
    main(["accuracy", file, "--horizon=1", "--no-peers", "--json"])
    found = json.loads(capsys.readouterr().out)["all"]
    assert found["series"] == 1
    # The mean of 27, 28 and 29 against 30.
    expected = {"smape": 400 / 58, "mase": 2 / 12, "rmsse": 2, "bias": -2 / 30}
    scores = found["methods"]["3-month mean"]
    assert {key: scores[key] for key in expected} == approx(expected)


def test_daily_scores(write, capsys):
    rows = [f"A,{date(2024, 1, 1) + timedelta(t)},{t}" for t in range(127)]
    main(["accuracy", write(rows), "--json"])
    week = json.loads(capsys.readouterr().out)["lead_times"]["7"]
    assert week["90-day mean"]["bias"] == approx(44.5 / 93 - 1)
    assert week["period auto"]["relative_rmse"] < 0.5


def test_coverage_is_split_by_the_season_of_earlier_years(write, capsys):
    """The held-out year repeats its low season, and has ten times its usual peak."""
    usual = np.tile([10.0] * 6 + [20.0] * 2 + [35.0] * 4, 5)
    usual[:48] *= np.random.default_rng(0).normal(1, 0.05, 48)
    usual[-4:] *= 10
    rows = [f"A,{2020 + t // 12}-{t % 12 + 1:02}-01,{q}" for t, q in enumerate(usual)]
    main(["accuracy", write(rows), "--horizon=12", "--no-peers", "--json"])
    found = json.loads(capsys.readouterr().out)["coverage_by_season"]
    assert found["low"] == {"periods": 6, "coverage": 1}
    assert found["high"] == {"periods": 4, "coverage": 0}


def test_an_absent_day_is_zero_and_an_absent_month_unknown(write):
    period, (days,) = read_demand(write(["A,2024-01-01,1", "A,2024-01-03,2"]))
    assert (period, days.values.tolist()) == ("day", [1, 0, 2])
    period, (months,) = read_demand(write(["A,2024-01-01,1", "A,2024-03-01,2"]))
    assert period == "month"
    np.testing.assert_array_equal(months.values, [1, np.nan, 2])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["A,soon,1"], "Line 2: 'soon' is not a date"),
        (["A,2024-01-01,many"], "'many' is not a quantity"),
        ([], "has no rows"),
        (["A,2024-01-01,1"], "No series has 24 periods"),
    ],
)
def test_a_bad_file_is_named(write, rows, cause):
    with pytest.raises(SystemExit, match=cause):
        main(["accuracy", write(rows), "--horizon=3"])
