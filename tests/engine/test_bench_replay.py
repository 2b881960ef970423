"""`bin/bench replay` on small generated files."""

import json
from datetime import date, timedelta

import numpy as np
import pytest
from pytest import approx

from odoo.addons.ddmrp_forecast.benchmarks.__main__ import main


def write(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    return str(path)


def measure(capsys, *arguments):
    main(["replay", *arguments, "--json"])
    return json.loads(capsys.readouterr().out)


@pytest.fixture
def monthly(tmp_path):
    sold = np.random.default_rng(0).poisson(0.4, 48)
    rows = [("A", date(2020 + m // 12, m % 12 + 1, 1), sold[m]) for m in range(48)]
    return write(tmp_path / "demand.csv", "item,date,quantity", rows)


def test_steady_demand_costs_only_its_holding(tmp_path, capsys):
    rows = [("A", date(2024, 1, 1) + timedelta(day), 10) for day in range(200)]
    file = write(tmp_path / "demand.csv", "item,date,quantity", rows)
    found = measure(capsys, file, "--lead-time", "4", "--days", "24")
    classic = found["classic"]
    assert list(found) == ["classic", "expected_cost", "service_level"]
    assert (classic["fill_rate"], classic["lost_margin"]) == (1, 0)
    assert classic["total_cost"] == approx(classic["stock_value"] * 0.25 * 24 / 365.25)
    assert found["expected_cost"]["relative_cost"] < 1


def test_a_monthly_file_takes_prices_and_lead_times_from_its_items(
    monthly, tmp_path, capsys
):
    header = "item,price,lead_time,lead_time_unit"
    items = write(tmp_path / "items.csv", header, [("A", 50, 2, "months")])
    own = measure(capsys, monthly, "--items", items, "--days", "120")
    typed = measure(capsys, monthly, "--lead-time", "61", "--days", "120")
    assert own["classic"]["total_cost"] == approx(50 * typed["classic"]["total_cost"])
    assert own["classic"]["total_cost"] > 0


def test_a_missing_lead_time_is_named(monthly):
    with pytest.raises(SystemExit, match="A has no lead time"):
        main(["replay", monthly])
