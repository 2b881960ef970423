"""The register of actions, and the tests of whether one suits a product."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from ..company import Company

Take = Callable[[Company, str, Random], None]
Suits = Callable[[Company, str], object]


@dataclass(frozen=True)
class Action:
    take: Take
    suits: Suits
    # It also affects other products than the one that its step names.
    wide: bool


ACTIONS: dict[str, Action] = {}


def action(suits: Suits, *, wide: bool = False) -> Callable[[Take], Take]:
    """Register a function under its name. It gets the company, an item's key and draws."""

    def register(take: Take) -> Take:
        ACTIONS[take.__name__] = Action(take, suits, wide)
        return take

    return register


def has_buffer(company: Company, key: str) -> bool:
    return bool(company.buffer(key))


def is_forecast(company: Company, key: str) -> bool:
    buffer = company.buffer(key)
    return bool(buffer.adu_uses_forecast and buffer.forecast_result_id)


def is_selling(company: Company, key: str) -> bool:
    """Tell whether it has a buffer, and demand for months, so that an edit must show."""
    product, buffer = company.products[key], company.buffer(key)
    dated = product.demand_launch_date or product.demand_end_date
    stated = any(one.kind == "quantity" for one in buffer.override_ids)
    return bool(buffer.adu and not dated and not stated)
