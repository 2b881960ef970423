"""What must not be added up as it stands: other units, returns and unmarked subtotals."""

import numpy as np
import pytest

from odoo.addons.ddmrp_forecast.engine import (
    DemandFileError,
    inspect_demand,
    read_demand,
)


def totals(text, **choices):
    rows = read_demand(text.replace("|", "\n").encode(), "sales.csv", **choices)
    return rows.groupby("item")["quantity"].sum().to_dict()


@pytest.mark.parametrize(
    "text",
    [
        "Item,Date,Qty,Unit|A,2025-01,1,Dozen|A,2025-02,2,Dozen|A,2025-03,4,Units",
        "Item,Date,Qty|A,2025-01,3 doz|A,2025-02,4 pcs",
        "Item,UoM,Jan-25,Feb-25|A,Pack of 6,2,4|A,EA,1,3",
        "Item,Date,Qty,Returned|A,2025-01,30,2|A,2025-02,15,|A,2025-03,,3",
        "Item,Date,Qty,Qty Returned|A,2025-01,30,-5|A,2025-02,15,0",
        "Item,Date,Net Quantity,Returned Quantity|A,2025-01,30,5|A,2025-02,10,0",
        "Item,Date,Qty,Returns|A,2025-01,30,19.90|A,2025-02,10,0.00",
        "Item,Date,Qty,Returned|A,2025-01,45,5|A,2025-02,0,n/a",
        "Item,Date,Qty,Returned|A,2025-01,40,No|A,2025-02,3,Yes",
        ",Jan-25,,Feb-25,|Item,Qty,Returned,Qty,Returned|A,30,2,15,3",
    ],
)
def test_units_are_converted_and_returns_are_taken_off_once(text):
    assert totals(text) == {"A": 40}


@pytest.mark.parametrize(
    "text",
    [
        "Item,Jan-25,Feb-25|Axe,4,3|Bolt,5,2|Tools,9,5",
        "Item,Jan-25,Feb-25|Tools,9,5|Axe,4,3|Bolt,5,2",
        "Item,Jan-25,Feb-25|Axe,4,3|Bolt,5,2|Tools,9,5|Everything,9,5",
        "Item,Date,Qty|Axe,2025-01,4|Bolt,2025-01,5|Tools,2025-01,9|"
        "Axe,2025-02,3|Bolt,2025-02,2|Tools,2025-02,5",
    ],
)
def test_an_unmarked_subtotal_is_no_item(text):
    assert totals(text) == {"Axe": 7, "Bolt": 7}
    assert totals(text, keep_subtotals=True)["Tools"] == 14


@pytest.mark.parametrize(
    "text",
    [
        "Item,Jan-25,Feb-25|A-1,4,3|A-2,5,2|A-3,9,5",
        "Item,Jan-25,Feb-25|Axe,1,0|Bolt,0,1|Saw,1,1",
        "Item,Jan-25,Feb-25|Axe,4,3|Bolt,4,3|Table,8,6",
    ],
)
def test_items_may_add_up_by_chance(text):
    assert len(totals(text)) == 3


def test_slow_movers_are_not_taken_for_subtotals():
    generator = np.random.default_rng(0)
    for count in (6, 12, 26) * 4:
        figures = generator.poisson(0.7, (count, 3))
        rows = (
            f"{chr(65 + at) * 3},{a},{b},{c}" for at, (a, b, c) in enumerate(figures)
        )
        assert len(totals("|".join(["Item,Jan-25,Feb-25,Mar-25", *rows]))) == count


@pytest.mark.parametrize(
    ("head", "item", "quantity"),
    [
        ("Date,Item No.,Pack,Bottles Sold,Volume Sold (Liters),Sale (Dollars)", 2, 4),
        ("date,item_id,shop_id,item_cnt_day,date_block_num,item_price", 2, 4),
        ("week,meal_id,center_id,num_orders,rating,checkout_price", 2, 4),
        ("DateKey,ProductKey,StoreKey,SalesQuantity,UnitCost,SalesAmount", 2, 4),
    ],
)
def test_the_likeliest_columns_are_filled_in(head, item, quantity):
    rows = [
        f"2025-01-{14 + at // 3},{1001 + at % 3},{6 + at % 2},{at + 1},{at}.5,{at}9.90"
        for at in range(9)
    ]
    reading = inspect_demand("\n".join([head, *rows]).encode(), "sales.csv")
    assert (reading.item_column, reading.quantity_column) == (item, quantity)


def test_a_question_names_its_likeliest_answer():
    with pytest.raises(DemandFileError, match="likeliest is date_order='mdy'"):
        totals("Item,Date,Qty|A,03/01/2025,1|A,03/02/2025,1|A,03/05/2025,1")
