import json

import pytest
from daily_demand import dates, poisson

from odoo.addons.ddmrp_forecast.benchmarks.__main__ import main


def write(path, days):
    rows = zip(dates(days), poisson(20, days), strict=True)
    path.write_text("item,date,quantity\n" + "".join(f"a,{d},{q}\n" for d, q in rows))
    return str(path)


def test_each_cleaning_repairs_its_own_fault(tmp_path, capsys):
    main(["cleaning", write(tmp_path / "a.csv", 1200), "--sample", "12", "--json"])
    error = json.loads(capsys.readouterr().out)["error"]
    assert error["stock-outs"]["as it is"] == error["none"]["as it is"]
    assert error["stock-outs"]["lost sales"] < error["none"]["lost sales"]
    assert error["robust"]["spikes"] < error["none"]["spikes"]


def test_a_short_file_is_refused(tmp_path):
    with pytest.raises(SystemExit, match="two years of history"):
        main(["cleaning", write(tmp_path / "a.csv", 100)])
