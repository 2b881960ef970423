"""Files with a row for each product and a column for each month."""

from datetime import date

import pytest

from odoo.addons.ddmrp_forecast.engine import DemandFileError
from odoo.addons.ddmrp_forecast.engine.history.demand_files.by_month import read_plan

JANUARY, FEBRUARY = date(2027, 1, 1), date(2027, 2, 1)


@pytest.mark.parametrize(
    "text",
    [
        "Code,2027-01,2027-02\nA,1250.5,0",
        "Plan\nJanuary 2027\n\nCode;ene 2027;feb 2027;Total 2027\nA;1.250,5;0;1.250,5",
        'Code,01/01/2027,01/02/2027\nA,"1,250.50",-',
        "Code,1/1/2027,2/1/2027\nA,1250.5,0\nCode,1/1/2027,2/1/2027\nB,,",
        "Code\t2027-01-31\t2027-02-28\tQ1 2027\nA\t1250.5\t0\t9",
    ],
)
def test_the_forms_of_one_plan(text):
    [row], _exported = read_plan(text.encode())
    assert (row.labels[0], row.figures) == ("A", {JANUARY: 1250.5, FEBRUARY: 0})


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "empty"),
        ("Code,Quantity\nA,5", "empty"),
        ("Code,Month,Quantity\nA,2027-01,5\nA,2027-02,6", "empty"),
        ("Code,2027-01,2027-01\nA,5,6", "other_period"),
        ("Code,2027-02-01,2027-02-08\nA,5,6", "other_period"),
        ("Code,Jan 2027,Fbe 2027\nA,5,6", "other_period"),
        ("Code,2027-01\nA,many", "bad_quantity"),
        ("Code,2027-01\nA,1,250", "extra_cells"),
        ("Code;2027-01\nA;1.250", "question"),
    ],
)
def test_what_is_in_doubt_is_refused(text, code):
    with pytest.raises(DemandFileError) as refusal:
        read_plan(text.encode())
    assert refusal.value.code == code
