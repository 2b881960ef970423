"""`bin/bench costs` and `bin/bench contest` on small generated files."""

import json
from datetime import date, timedelta

import pytest
from pytest import approx
from test_bench_replay import write

from odoo.addons.ddmrp_forecast.benchmarks.__main__ import main

MONDAY = date(2024, 1, 1)


def measure(capsys, *arguments):
    main([*arguments, "--json"])
    return json.loads(capsys.readouterr().out)


def weekly(tmp_path, weeks):
    rows = [("A", MONDAY + timedelta(weeks=week), 10, 1) for week in range(weeks)]
    return write(tmp_path / "demand.csv", "item,date,quantity,in_stock", rows)


def test_steady_demand_needs_less_than_the_classic_red_zone(tmp_path, capsys):
    rows = [("A", MONDAY + timedelta(day), 10) for day in range(400)]
    file = write(tmp_path / "demand.csv", "item,date,quantity", rows)
    found = measure(capsys, "costs", file, "--days", "120", "--setting", "base")
    base = found["costs"]["base"]
    assert base["tuned"] < 0.7 and base["expected_cost"] < 0.7
    assert found["costs"]["geometric_mean"] == approx(base)
    assert found["service"]["fill_rate"]["achieved"] >= 0.98


def test_the_organisers_rule_keeps_one_spare_week_of_steady_demand(tmp_path, capsys):
    found = measure(capsys, "contest", weekly(tmp_path, 60), "--weeks", "8")
    assert found["organiser"] == approx({"holding": 12, "shortage": 0, "total": 12})
    assert found["expected_cost"]["total"] < 12


def test_the_contest_needs_weeks_to_learn_from(tmp_path):
    with pytest.raises(SystemExit, match="needs 13 weeks before"):
        main(["contest", weekly(tmp_path, 30)])
