"""Demand files in the forms that people keep them, and those that must be refused."""

import gzip
import io
import random
import zipfile
from datetime import date, datetime

import pytest
from demand_forms import as_csv, as_xlsx, encoded, plain, read
from hypothesis import given, settings
from hypothesis import strategies as st

from odoo.addons.ddmrp_forecast.engine import DemandFileError, inspect_demand
from odoo.addons.ddmrp_forecast.engine.history.demand_files import limits

HEAD = "item,date,quantity|"
TWO_MONTHS = [("A", "2024-01-01", 1), ("A", "2024-02-01", 2)]


def inspect(content, **choices):
    return inspect_demand(encoded(content), "demand.csv", **choices)


def refusal(content, **choices):
    with pytest.raises(DemandFileError) as caught:
        read(content, **choices)
    return caught.value


@pytest.mark.parametrize(
    "content",
    [
        "A,2024-01,1|A,2024-02,2",
        "sep=;|Artikelnummer;Monat;Menge;Preis|A;Jän 24;1;9,50|A;Februar 2024;2;9,50",
        "Indeks,Kiedy,Ile|A,styczeń 2024,1|A,lut 2024,2",
        "Date,2024-03-05|From,2024-01-01,To,2024-02-29||"
        + HEAD
        + "A,1/2024,1|A,2/2024,2",
        HEAD + "-,,-|A,2024-01-31,1|" + HEAD + "A,2024-02-29,2|Total,,3|Printed by us",
        HEAD + "A,Jan-24,1|A total,,1|A,2024-02-01 00:00:00,1| a ,45323,1",
        "Year,Month,SKU,Units sold|2024,1,A,1|2024,Feb,A,2",
        "Sales 2024||Item,Jan,Feb,Total|A,1,2,3|Grand total,1,2,3",
        ",,2024,|Name,Code,Jan,Feb|Axe,A,1,2",
        ",Jan-24,Feb-24|Item,pcs,pcs|A,1,2",
        "Item,Year,Jan,Feb,Mar|A,2024,1,2,",
        "Item,Price,Launch date,janv. 2024,févr. 2024,Q1 2024,2024|A,5,2020-05-05,1,2,3,3",
        "Item,Jan-24,,Feb-24,|,Value,Qty,Value,Qty|A,10,1,20,2",
        ",Qty,,Value,|Item,Jan-24,Feb-24,Jan-24,Feb-24|A,1,2,10,20",
        "Item,202401,202402|A,1,2|Tools total,1,2",
        "Sum of quantity,date|item,45292,45323|A,1,2",
        "Month,A,Total|Jan-24,1,1|Feb-24,2,2|Total,3,3",
        ",A,Remarks|2024-01-01,1,late|2024-02-01,2,|2024-03-01,,",
        gzip.compress(encoded(HEAD + "A,2024-01,1|A,2024-02,2")),
        as_csv([["Item", "Jan-24", "Feb-24"], ["A", 1, 2]], "\t", "utf-16-le"),
    ],
)
def test_forms_of_one_table(content):
    assert read(content) == TWO_MONTHS


@pytest.mark.parametrize(
    ("dates", "period", "starts"),
    [
        ("2024-W05;KW 6/2024", "week", "2024-01-29 2024-02-05"),
        ("2024-01-07;2024-01-14", "week", "2024-01-07 2024-01-14"),
        ("Q4 2023;2024-Q1", "quarter", "2023-10-01 2024-01-01"),
        ("4T23;1. Quartal 2024", "quarter", "2023-10-01 2024-01-01"),
        ("2023;2024", "year", "2023-01-01 2024-01-01"),
        ("02/01/24;31/01/24 23:30", "day", "2024-01-02 2024-01-31"),
        ("1/2/2024 1:05 PM;1/31/2024", "day", "2024-01-02 2024-01-31"),
        ("2024-01-02T23:30:00+01:00;20240131", "day", "2024-01-02 2024-01-31"),
        ("Tue, Jan 2nd, 2024;31 de enero de 2024", "day", "2024-01-02 2024-01-31"),
    ],
)
def test_periods(dates, period, starts):
    first, second = dates.split(";")
    for text in (f"item;date;qty|A;{first};1|A;{second};2", f"item;{dates}|A;1;2"):
        reading = inspect(text)
        assert (reading.period, reading.questions) == (period, ())
        assert [row[1] for row in plain(reading.rows)] == starts.split()


@pytest.mark.parametrize(
    "content",
    [
        "item,2024-01-01,2024-04-01,2024-07-01,2024-10-01|A,1,2,3,4",
        "item,31/03/2024,30/06/2024,30/09/2024,31/12/2024|A,1,2,3,4",
        "item,45292,45383,45474,45566|A,1,2,3,4",
        ",2024,,,,2024 Total|item,Qtr1,Qtr2,Qtr3,Qtr4,|A,1,2,3,4,10",
        "Item,Year,Q1,Q2,Q3,Q4,Total|A,2024,1,2,3,4,10",
        "Item,Q1 2024,Q2 2024,Q3 2024,Q4 2024,2024|A,1,2,3,4,10",
        "Year,Quarter,SKU,Qty|2024,1,A,1|2024,Q2,A,2|2024,3,A,3|2024,4,A,4",
        "Quarter,A|2024Q1,1|2024Q2,2|2024Q3,3|2024Q4,4",
    ],
)
def test_quarters(content):
    assert inspect(content).period == "quarter"
    assert read(content) == [("A", f"2024-{3 * n + 1:02}-01", n + 1) for n in range(4)]


def test_every_third_month_may_be_a_quarter():
    content = "item,Mar-24,Jun-24,Sep-24,Dec-24|A,1,2,3,4"
    assert inspect(content).questions == ("period",)
    assert read(content, period="month")[0] == ("A", "2024-03-01", 1)
    assert read(content, period="quarter")[0] == ("A", "2024-01-01", 1)
    assert read("item,Q1 24,Q2 24|A,1,2", period="year") == [("A", "2024-01-01", 3)]


def test_week_ends_and_a_chosen_period():
    weeks = "item,week ending,qty|A,2024-01-07,1|A,2024-01-14,2"
    assert [row[1] for row in read(weeks)] == ["2024-01-01", "2024-01-08"]
    days = HEAD + "A,2024-01-09,1|A,2024-02-03,1|A,2024-02-20,1"
    assert read(days, period="month") == TWO_MONTHS
    assert read(HEAD + "A,202414,1", period="week") == [("A", "2024-04-01", 1)]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1 234,5;(12);3-;−4", [1234.5, -12, -3, -4]),
        ("1,234;1,234.5;1e3;-", [1234, 1234.5, 1000, 0]),
        ("1.234;0,125;1'000;１２", [1234, 0.125, 1000, 12]),
    ],
)
def test_numbers(cells, values):
    assert [row[2] for row in read(f"item;2021;2022;2023;2024|A;{cells}")] == values


def test_items_stay_text():
    rows = read("item,2023,2024|007,1,|7,0,|NA,1,|ab 1,1,|AB1,,2|ab 1,1,|Total Care,9,")
    assert [(item, quantity) for item, _day, quantity in rows] == [
        ("007", 1),
        ("7", 0),
        ("NA", 1),
        ("Total Care", 9),
        ("ab 1", 2),
        ("ab 1", 2),
    ]


def test_an_item_across_may_sound_like_a_date():
    rows = read("Month,Year,Data cable,Update kit|Jan-24,2024,1,2")
    assert [row[0] for row in rows] == ["Data cable", "Update kit"]


def test_an_export_of_stock_moves():
    head = ["Date Scheduled", "Reference", "Product", "From", "Demand", "Quantity"]
    move = [datetime(2024, 1, 5, 9), "WH/OUT/1", "[A1] Axe", "WH/Stock", 5, 4]
    assert read(as_xlsx([head, move])) == [("[A1] Axe", "2024-01-05", 4)]


@pytest.mark.parametrize(
    ("header", "item", "encoding"),
    [
        ("quantity", "Café", "cp1252"),
        ("quantity", "Größe Ø 5", "cp1252"),
        ("Quantité", "Crème", "cp1252"),
        ("quantity", "Łożysko małe", "cp1250"),
        ("Количество", "Болт", "cp1251"),
    ],
)
def test_code_pages(header, item, encoding):
    content = as_csv([["item", "date", header], [item, "2024-01", 1]], ";", encoding)
    assert read(content) == [(item, "2024-01-01", 1)]


@pytest.mark.parametrize(
    ("content", "choice", "answer", "row"),
    [
        (HEAD + "A,01/02/2024,1", "date_order", "mdy", ("A", "2024-01-02", 1)),
        (
            HEAD + "A,24-01-05,1|A,24-02-20,1",
            "date_order",
            "ymd",
            ("A", "2024-01-05", 1),
        ),
        (HEAD + 'A,2024-01,"1,234"', "decimal", ",", ("A", "2024-01-01", 1.234)),
        ("item;2024-01|A;1.234", "decimal", ",", ("A", "2024-01-01", 1234)),
        (b"item,2024-01\nK\xe8s,1", "encoding", "cp1250", ("Kčs", "2024-01-01", 1)),
        ("a,b,Jan-24,Feb-24|X,A,1,2", "item_column", "B", TWO_MONTHS[0]),
        ("item,date,x,y|A,2024-01,5,1", "quantity_column", 4, TWO_MONTHS[0]),
        ("item,date,price|A,2024-01,1", "quantity_column", 3, TWO_MONTHS[0]),
        (
            "item,order date,ship date,qty|A,2023-12,2024-01,1",
            "date_column",
            3,
            TWO_MONTHS[0],
        ),
        (
            as_xlsx([["item", "Jan-23"], ["A", 5]], [["item", "Jan-24"], ["A", 1]]),
            "sheet",
            "S2",
            TWO_MONTHS[0],
        ),
    ],
)
def test_an_ambiguity_is_asked(content, choice, answer, row):
    assert inspect(content).questions == (choice,)
    assert f"Pass {choice}" in str(refusal(content, skip_unusable=True))
    assert read(content, **{choice: answer})[0] == row


@pytest.mark.parametrize(
    ("line", "code", "value"),
    [
        ("A,2024-02-30,1", "bad_date", "2024-02-30"),
        ("Total Care,2024-13,1", "bad_date", "2024-13"),
        ("A,,1", "bad_date", ""),
        ("A,2024-03,nan", "bad_quantity", "nan"),
        ("A,2024-03,1e999", "bad_quantity", "1e999"),
        ("A,2024-03,", "bad_quantity", ""),
        (",2024-03,1", "no_item", "2024-03, 1"),
        ("A,2024-W09,1", "other_period", "2024-W09"),
        ("A,2024-03,1,5", "extra_cells", "A, 2024-03, 1, 5"),
    ],
)
def test_an_unusable_row_is_named(line, code, value):
    content = f"{HEAD}A,2024-01,1||{line}|A,2024-02,2"
    error = refusal(content)
    assert (error.code, error.values) == (code, {"line": 4, "value": value})
    assert read(content, skip_unusable=True) == TWO_MONTHS


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("", "empty"),
        (HEAD, "empty"),
        (b"%PDF-1.7", "wrong_format"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "wrong_format"),
        (random.Random(1).randbytes(2000), "wrong_format"),
        ("<html><table>", "wrong_format"),
        (as_xlsx([["item"]])[:-50], "damaged"),
        ('item,date,qty,note|A,2024-01,1,"big|A,2024-02,2,', "damaged"),
        ("item,Jna-24,Feb-24,Mar-24|A,1,2,3", "bad_date"),
        (HEAD + "A,soon,many|A,2024-01,1", "bad_date"),
        ("item,measure,Jan-24|A,Qty,1|A,Value,10", "bad_quantity"),
        ("item,Jan,Feb|A,1,2", "bad_date"),
        ("item,Jan 15,Jan 16,Jan 17|A,1,2,3", "bad_date"),
        ("Sales 2024|item,Nov,Dec,Jan|A,1,2,3", "bad_date"),
        ("item,2021,2022|A,1,2|item,2023,2024|A,3,4", "other_period"),
        (as_xlsx([["item", "Jan-24", "Feb-24"], ["A", 1, "=B2*2"]]), "bad_quantity"),
    ],
)
def test_refusals(content, code):
    assert refusal(content).code == code


def test_bad_choices():
    for choice in ("layout", "encoding", "item_column", "header_row"):
        error = refusal(HEAD + "A,2024-01,1", **{choice: "nonsense"})
        assert (error.code, error.values["choice"]) == ("bad_choice", choice)


def test_limits(monkeypatch):
    rows = [["item", "date", "quantity"], *[["A", "2024-01", 1]] * 9]
    for name, limit, code, contents in (
        ("MAX_ROWS", 5, "too_many_rows", [as_csv(rows), as_xlsx(rows)]),
        ("MAX_CELLS", 20, "too_many_cells", [as_csv(rows), as_xlsx(rows)]),
        ("MAX_MEGABYTES", 1, "too_large", [b"1" * 2**21, gzip.compress(b"1" * 2**21)]),
        ("MAX_UNPACKED_MEGABYTES", 0, "too_large", [as_xlsx(rows)]),
    ):
        with monkeypatch.context() as patch:
            patch.setattr(limits, name, limit)
            assert {refusal(content).code for content in contents} == {code}


def test_the_preview_lists_the_first_findings_and_counts_all():
    reading = inspect(
        "Sales||" + HEAD + "A,2024-01,1|" + "A,soon,1|" * 150 + "Total,,9"
    )
    assert (reading.header_row, reading.problem_count) == (3, 150)
    assert [found.line for found in reading.problems] == list(range(5, 105))
    skipped = [(found.line, found.code) for found in reading.skipped]
    assert skipped == [(1, "title"), (2, "blank"), (155, "total")]


def test_a_workbook_with_notes_padded_codes_and_formulas():
    def pad(book):
        book["S2"]["A2"].number_format = "000"

    table = [["item", date(2024, 1, 1), date(2024, 2, 1)], [7, 1.234, "=1+1"]]
    source = zipfile.ZipFile(io.BytesIO(as_xlsx([["Notes"]], table, change=pad)))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as calculated:
        for name in source.namelist():
            before, mark, after = source.read(name).partition(b"</f>")
            after = after and b"<v>2</v>" + after[after.index(b"</c>") :]
            calculated.writestr(name, before + mark + after)
    expected = [("007", "2024-01-01", 1.234), ("007", "2024-02-01", 2)]
    assert read(file.getvalue()) == expected


SPELLINGS = {
    "month": ["%Y-%m-%d", "%b-%y", "%B %Y", "%m/%Y", "%Y%m"],
    "week": ["%G-W%V", "%d.%m.%Y", "Week %V %G"],
    "day": ["%d/%m/%Y", "%m/%d/%Y %H:%M", "%d %b %Y", "%Y%m%d"],
}
DAYS = {
    "month": [date(2023, 11, 1), date(2023, 12, 1), date(2024, 1, 1)],
    "week": [date(2024, 12, 23), date(2024, 12, 30), date(2025, 1, 6)],
    "day": [date(2024, 2, 28), date(2024, 2, 29), date(2024, 3, 1)],
}


@settings(max_examples=150)
@given(st.integers(0, 2**32))
def test_a_table_reads_the_same_in_any_form(seed):
    rng = random.Random(seed)
    period, workbook = rng.choice(list(DAYS)), rng.random() < 0.3
    days, items = DAYS[period], ["007", "Café, 5 m", "X-1"]
    demand = {(i, d): rng.randint(-50, 90_000) / 2 for i in items for d in days}
    demand["007", days[0]] = 0.5  # It settles the decimal mark.
    spelling = rng.choice([*SPELLINGS[period], "serial", "date"])
    marks = rng.choice([",.", ".,", "\xa0,", "'."])

    def when(day):
        if spelling == "serial":
            return (day - date(1899, 12, 30)).days
        return day if spelling == "date" else day.strftime(spelling)

    def number(value):
        text = f"{abs(value):,g}".translate(str.maketrans(",.", marks))
        return value if workbook else f"({text})" if value < 0 else text

    item, dated, quantity, total = rng.choice(
        [("SKU", "Date", "Qty", "Total"), ("Artikel", "Datum", "Menge", "Summe")]
    )
    layout = rng.choice(["long", "periods_across", "items_across"])
    if layout == "long":
        head = ["Group", item, dated, quantity]
        rows = [["Tools", f" {i}", when(d), number(q)] for (i, d), q in demand.items()]
    elif layout == "periods_across":
        head = ["Group", item, *map(when, days), total]
        rows = [["Tools", i, *(number(demand[i, d]) for d in days), 9] for i in items]
    else:
        head = [dated, *items, total]
        rows = [[when(d), *(number(demand[i, d]) for i in items), 9] for d in days]
    rng.shuffle(rows)
    rows.insert(rng.randrange(3), [])
    rows += rng.choice([[], [[total, *[None] * (len(head) - 2), 99]]])
    rows = [*rng.choice([[], [["Demand, all sites"], []]]), head, *rows]
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    content = as_xlsx(rows) if workbook else as_csv(rows, rng.choice(",;\t"), encoding)

    expected = [(i, d.isoformat(), q) for (i, d), q in sorted(demand.items())]
    assert read(content) == expected
    reading = inspect(content)
    assert (reading.layout, reading.period) == (layout, period)
    names = ["layout", "period", "date_order", "decimal", "encoding", "sheet"]
    names += ["header_row", "item_column", "date_column", "quantity_column"]
    assert read(content, **{n: getattr(reading, n) for n in names}) == expected
