"""Exports of other programs: stock ledgers, grouped reports, pivot tables and formats."""

import base64
import io
import random
import re
import zipfile
from datetime import date, timedelta

import pytest
from demand_forms import (
    as_csv,
    as_html,
    as_ods,
    as_xls,
    as_xlsx,
    as_xml,
    encoded,
    plain,
    read,
)
from exports import BY_DAY, BY_MONTH, DAILY, LEDGERS, MONTHLY
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.styles import Alignment

from odoo.addons.ddmrp_forecast.engine import DemandFileError, inspect_demand
from odoo.addons.ddmrp_forecast.engine.history.demand_files import limits

WORKBOOKS = [as_xlsx, as_xls, as_ods, as_xml]
ISSUES = (
    "Material;Posting Date;Movement Type;Quantity|"
    "A-1;15.01.2025;261;-40|A-1;16.01.2025;261;-25|A-1;17.01.2025;262;5"
)


def inspect(content, **choices):
    return inspect_demand(encoded(content), "export.xls", **choices)


def total(content, **choices):
    return sum(row[2] for row in read(content, **choices))


def files(text):
    """The table in every format. Workbooks get real numbers and dates."""

    def typed(cell):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
            return date.fromisoformat(cell)
        return float(cell) if re.fullmatch(r"-?([1-9]\d*|0)(\.\d+)?", cell) else cell

    rows = [line.split(";") for line in text[1:].split("\n")]
    yield from (as_csv(rows, separator) for separator in ";,\t")
    yield as_html(rows)
    yield from (write([list(map(typed, row)) for row in rows]) for write in WORKBOOKS)


def sold(rows):
    return [row for row in rows if row[2]]


@pytest.mark.parametrize("name", [*DAILY, *MONTHLY])
def test_an_export_is_read_without_a_question(name):
    expected = BY_DAY if name in DAILY else BY_MONTH
    for content in files((DAILY | MONTHLY)[name]):
        assert sold(read(content)) == expected
    reading = inspect(content)
    names = ["layout", "period", "date_order", "decimal", "header_row", "kind_columns"]
    names += ["item_column", "date_column", "quantity_column"]
    assert sold(read(content, **{n: getattr(reading, n) for n in names})) == expected


@pytest.mark.parametrize("name", LEDGERS)
def test_a_ledger_asks_which_kinds_count_and_proposes_the_issues(name):
    for content in files(LEDGERS[name]):
        reading = inspect(content)
        assert (reading.questions, plain(reading.rows)) == (("demand_kinds",), BY_DAY)
    with pytest.raises(DemandFileError, match="Pass demand_kinds"):
        read(content, skip_unusable=True)
    kinds = [kind.name for kind in reading.kinds if kind.effect == "demand"]
    assert read(content, demand_kinds=kinds) == BY_DAY


def test_issues_are_demand_and_their_reversals_are_taken_off():
    assert total(ISSUES) == 60
    ledger = ISSUES + "|A-1;14.01.2025;101;500"
    assert [(k.name, k.effect, k.rows, k.total) for k in inspect(ledger).kinds] == [
        ("261", "demand", 2, -65),
        ("101", "none", 1, 500),
        ("262", "return", 1, 5),
    ]
    assert [(f.line, f.code) for f in inspect(ledger).skipped] == [(5, "other_kind")]
    assert total(ledger, demand_kinds=["261"]) == 65
    assert total(ledger, demand_kinds=[261, 262]) == 60
    assert total(ledger, demand_kinds="261", return_kinds="262") == 60
    assert total(ledger, demand_kinds="101") == 500
    with pytest.raises(DemandFileError, match="'261', '262'|'101', '261'"):
        read(ledger, demand_kinds=["999"])


def test_unknown_codes_of_type_are_asked_about():
    content = "Date,Item,Type,Qty|2025-01-14,A,R,500|2025-01-15,A,I,4"
    assert inspect(content).questions == ("demand_kinds",)
    assert total(content, demand_kinds="I") == 4


def test_any_column_can_tell_the_kinds():
    content = "Date,Item,Store,Qty|2025-01-15,A,North,4|2025-01-16,A,South,3"
    assert (inspect(content).kinds, total(content)) == ((), 7)
    assert total(content, kind_columns=["Store"], demand_kinds=["South"]) == 3
    cancelled = "Date,Item,Status,Qty|2025-01-15,A,Sent,4|2025-01-16,A,Cancelled,3"
    assert (total(cancelled), total(cancelled, kind_columns=[])) == (4, 7)


@pytest.mark.parametrize(
    ("quantities", "questions", "expected"),
    [
        ([-4, -3, 0], (), 7),
        ([4, 3, 5, -1], (), 11),
        ([-4], ("demand_kinds",), 4),
        ([-4, -3, -5, 1], ("demand_kinds",), 11),
        ([4, 3, 5, 4, 3, -9, -9], ("demand_kinds",), 1),
    ],
)
def test_signs_without_a_column_of_kinds(quantities, questions, expected):
    rows = (f"|A,2025-01-{day},{q}" for day, q in enumerate(quantities, 13))
    reading = inspect("Item,Date,Qty" + "".join(rows))
    assert (reading.questions, reading.rows.quantity.sum()) == (questions, expected)


def test_a_forecast_beside_the_actual_demand_is_not_added_to_it():
    reading = inspect(
        "Item,Type,Jan-25,Feb-25|A,Actual,4,3|A,Forecast,9,9|B,Actual,5,2"
    )
    assert (reading.questions, plain(reading.rows)) == (("demand_kinds",), BY_MONTH)


def test_a_wide_table_of_negative_issues():
    assert read("Item,Jan-25,Feb-25|A,-4,-3|B,-5,-2") == BY_MONTH


@pytest.mark.parametrize(
    "column",
    [
        "Type,Retail,Wholesale",
        "Product Type,Transfer paper,Sale sign",
        "Payment,Credit,Invoice",
        "Status,Available,Not cancelled",
        "Order Type,Dine in,Delivery",
        "From,Paris,Lyon",
    ],
)
def test_other_labels_leave_no_row_out(column):
    heading, one, other = column.split(",")
    assert total(f"Item,Date,Qty,{heading}|A,2025-01,4,{one}|A,2025-02,3,{other}") == 7


@pytest.mark.parametrize("sum_heading", ["Sum", "All", "Total Quantity"])
def test_products_across_beside_a_sum_and_parts_of_the_date(sum_heading):
    products = ["M01AB", "M01AE", "N02BA", "N02BE", "N05B", "N05C", "R03", "R06"]
    rows = [["datum", *products, sum_heading, "Year", "Month", "Hour", "Weekday Name"]]
    for number in range(6):
        day = date(2025, 1, 13) + timedelta(number // 2)
        sales = [(number + 1) * n % 7 + 0.5 for n in range(8)]
        rows.append([day, *sales, sum(sales), 2025, 1, 8 + number % 2, f"{day:%A}"])
    for write in (as_csv, *WORKBOOKS):
        found = read(write(rows))
        assert sorted({item for item, _day, _quantity in found}) == products
        assert sum(row[2] for row in found) == sum(row[9] for row in rows[1:])


@pytest.mark.parametrize(
    ("content", "choice", "likeliest"),
    [
        (
            "Item,Date,Qty Ordered,Qty Delivered|A,2025-01,5,4|A,2025-02,3,3",
            "quantity_column",
            4,
        ),
        ("Item,Date,Price,Ile|A,2025-01,5.25,4|A,2025-02,5.25,3", "quantity_column", 4),
        ("Item,Date,Amount|A,2025-01,5.25|A,2025-02,9.75", "quantity_column", 3),
        (",Total|,Count|Total,7|  Jan 2025,7|    A,4|    B,3", "quantity_column", 3),
        ("Item,Date,Qty on hand|A,2025-01,5|A,2025-02,9", "quantity_column", 3),
        (
            "Grupa,Indeks,Date,Qty|X,A,2025-01,1|X,B,2025-01,1|X,A,2025-02,1",
            "item_column",
            2,
        ),
        (
            ",Date,Memo,Rep,Qty|Acme|,2025-01-15,x,y,4|Brill|,2025-01-16,z,y,3",
            "item_column",
            6,
        ),
    ],
)
def test_a_question_comes_with_its_likeliest_answer(content, choice, likeliest):
    reading = inspect(content)
    assert (reading.questions, getattr(reading, choice)) == ((choice,), likeliest)
    assert read(content, **{choice: likeliest}) == plain(reading.rows)


@pytest.mark.parametrize(
    ("content", "day"),
    [
        ("Item,Date,Due Date,Qty|A,03/04/2025,03/25/2025,1", "2025-03-04"),
        ("Item,Date,Qty|A,03.04.2025,1", "2025-04-03"),
    ],
)
def test_the_rest_of_the_file_can_settle_the_date_order(content, day):
    assert read(content) == [("A", day, 1)]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (
            "Item,Date,Qty,UoM|A,2025-01,4,PC|A,2025-02,4,PC|A,2025-03,1,BOX",
            "other_unit",
        ),
        ("Item,Date,Qty|A,2025-01,4 pcs|A,2025-02,4 pcs|A,2025-03,1 box", "other_unit"),
        # An order that has not shipped must not take the date of the one above.
        (
            "Order,Item,Ship Date,Tracking,Qty|1,A,2025-01-15,x,4|2,B,,,3|3,A,,,5",
            "bad_date",
        ),
        ("Item,Date,Qty|A,2025-01,4|,2025-02,3|A,2025-03,1|,2025-04,1", "no_item"),
        # February was not expanded, so its demand belongs to no product.
        (
            ",Total|,Qty|Total,9|  Jan 2025,4|    A,4|  Feb 2025,5",
            "no_item",
        ),
        (as_xls([["Item", "Jan-25"], ["A", 1]])[:-3000], "damaged"),
        (as_ods([["Item", "Jan-25"], ["A", 1]])[:-50], "damaged"),
        (as_html([["Item", "Jan-25"], ["A", 1], ["B", 12]])[:-35], "damaged"),
    ],
)
def test_what_cannot_be_told_is_not_guessed(content, code):
    with pytest.raises(DemandFileError) as caught:
        read(content)
    assert caught.value.code == code


def test_stray_spaces_make_no_outline():
    assert read("Item,Jan-25,Feb-25|A,4,3|  B,5,2") == BY_MONTH


def test_a_pivot_table_that_is_indented_by_its_cell_format():
    def indent(book):
        for line in (3, 4):
            book["S1"].cell(line, 1).alignment = Alignment(indent=1)

    rows = [["Item", "Jan-25", "Feb-25"], ["Tools", 9, 5], ["A", 4, 3], ["B", 5, 2]]
    assert read(as_xlsx(rows, change=indent)) == BY_MONTH


def test_a_list_that_sap_saves_unconverted():
    rule = "-" * 40
    lines = ["20.03.2025     Material Document List     1", rule]
    lines += ["|  Material|MvT|Pstng Date|  Quantity|EUn|", rule]
    lines += ["|  A       |261|15.01.2025|    1,500-|KG |"]
    lines += ["|  A       |261|16.01.2025|   40,000-|KG |", rule]
    lines += ["|*         |   |          |   41,500-|KG |", rule]
    assert total("\r\n".join(lines).encode()) == 41.5


def test_a_table_inside_an_archive():
    rows = [["Item", "Jan-25", "Feb-25"], ["A", 4, 3], ["B", 5, 2]]
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("orders.csv", as_csv(rows))
    mhtml = b"MIME-Version: 1.0\nContent-Type: text/html\n"
    mhtml += b"Content-Transfer-Encoding: base64\n\n" + base64.b64encode(as_html(rows))
    assert read(file.getvalue()) == read(mhtml) == BY_MONTH


@pytest.mark.parametrize("write", [as_xls, as_ods])
def test_sheets_exact_values_and_limits(write, monkeypatch):
    sale = ["007", date(2025, 3, 4), 1.234]
    content = write([["Notes"]], [["Item", "Date", "Qty"], sale, sale])
    assert read(content) == [("007", "2025-03-04", 2.468)]
    assert inspect(content).sheets == ("S1", "S2")
    monkeypatch.setattr(limits, "MAX_CELLS", 5)
    with pytest.raises(DemandFileError, match="more than 5 cells"):
        read(content)


@settings(max_examples=150)
@given(st.integers(0, 2**32))
def test_a_mangled_export_is_refused_or_reported_by_its_own_lines(seed):
    rng = random.Random(seed)
    text = rng.choice([*DAILY.values(), *MONTHLY.values(), *LEDGERS.values()])
    rows = [line.split(";") for line in text[1:].split("\n")]
    for _ in range(rng.randint(1, 4)):
        row, column = rng.choice(rows), rng.randrange(5)
        rows = rng.choice(
            [
                [other for other in rows if other is not row] or rows,
                rows[: rng.randint(1, len(rows))],
                [other[:column] + other[column + 1 :] for other in rows],
                [[*other[:column], "", *other[column:]] for other in rows],
                rows,
            ]
        )
        row[column : column + 1] = [
            rng.choice(["", "  x", "Total", "0", "-1", "Jan-25"])
        ]
    try:
        reading = inspect(as_csv(rows))
    except DemandFileError:
        return
    assert reading.rows.quantity.notna().all()
    assert all(
        0 < found.line <= len(rows) for found in reading.problems + reading.skipped
    )
