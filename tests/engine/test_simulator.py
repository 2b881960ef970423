"""The batched simulator against a plain one that follows each delivery."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from odoo.addons.ddmrp_forecast.engine.inventory.simulator import Ordering, simulate


def plain(demand, level, green, leads, review, multiple, minimum, waits, life):
    """Return each day's stock, order, sales and expired units."""
    shelf, due, owed, rows = [[0, level + green]], {}, 0, []
    for day, asked in enumerate(demand):
        flow = sum(left for _, left in shelf) + sum(due.values()) - owed
        order = 0
        if day % review == 0 and flow < level:
            order = level + green - flow
            order = max(order + (-order % multiple if multiple else 0), minimum)
            due[day + leads[day]] = due.get(day + leads[day], 0) + order
        shelf.append([day, due.pop(day, 0)])
        wanted = owed + asked
        for lot in shelf:
            taken = min(wanted, lot[1])
            lot[1], wanted = lot[1] - taken, wanted - taken
        served, owed = asked - min(wanted, asked), wanted * waits
        expired = sum(left for came, left in shelf if life and day - came >= life - 1)
        shelf = [lot for lot in shelf if not life or day - lot[0] < life - 1]
        rows.append((sum(left for _, left in shelf) - owed, order, served, expired))
    return np.array(rows)


@settings(max_examples=150)
@given(
    seed=st.integers(0, 99),
    green=st.integers(0, 30),
    review=st.sampled_from([1, 7]),
    multiple=st.sampled_from([0, 12]),
    minimum=st.sampled_from([0, 25]),
    waits=st.booleans(),
    life=st.sampled_from([0, 1, 5, 20]),
    groups=st.sampled_from([1, 2, 4]),
)
def test_every_buffer_of_a_batch_behaves_like_one_alone(
    seed, green, review, multiple, minimum, waits, life, groups
):
    rng, days = np.random.default_rng(seed), np.arange(40)[:, None]
    demand = rng.poisson(4, (40, 1, 4)).astype(float)
    leads, levels = rng.integers(0, 9, (40, groups)), np.array([[3.0], [18.0], [40.0]])
    ordering = Ordering(
        np.where(days[..., None] % review == 0, levels, -np.inf),
        np.broadcast_to(levels + green, (40, 3, 1)),
        days + leads,
        multiple,
        minimum,
    )
    stock = np.tile(levels + green, 4)
    flows = simulate(demand, ordering, stock, backorders=waits, shelf_life=life)
    expired = flows.expired if life else 0 * flows.served
    found = np.stack((flows.on_hand, flows.ordered, flows.served, expired), axis=-1)
    for row, column in np.ndindex(3, 4):
        own = (
            demand[:, 0, column],
            levels[row, 0],
            green,
            leads[:, column * groups // 4],
        )
        expected = plain(*own, review, multiple, minimum, waits, life)
        assert found[:, row, column] == approx(expected)
