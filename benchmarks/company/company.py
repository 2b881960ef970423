"""The company of one history: its records, its people and its clock."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from random import Random
from typing import Any
from zoneinfo import ZoneInfo

from odoo import api, models

from . import catalogue

FIRST_DAYS = date(2026, 3, 2), 300
TIME_ZONES = ("Europe/Brussels", "America/Chicago", "Asia/Singapore", "UTC")


@dataclass
class Company:
    """`env` is the superuser's. The planner and the manager act with their own rights."""

    env: api.Environment
    seed: int
    calm: bool
    move_clock: Callable[[datetime], object]
    day: int = 0
    products: dict[str, models.Model] = field(default_factory=dict)
    vendors: dict[str, models.Model] = field(default_factory=dict)
    categories: dict[str, models.Model] = field(default_factory=dict)
    # By key, what had been ordered in all when a rule and a buffer changed places today.
    switched: dict[str, float] = field(default_factory=dict)
    warehouse: models.Model = field(init=False)
    shop: models.Model = field(init=False)
    customer: models.Model = field(init=False)
    planner: models.Model = field(init=False)
    manager: models.Model = field(init=False)

    def __post_init__(self) -> None:
        random = self.random("company")
        self.first_day = FIRST_DAYS[0] + timedelta(random.randrange(FIRST_DAYS[1]))
        self.time_zone = random.choice(TIME_ZONES)
        self.works_weekends = random.random() < 0.5
        self.items = catalogue.draw(random)

    def random(self, *purpose: object) -> Random:
        """Return draws of their own for a purpose, so that no step disturbs another."""
        return Random(repr((self.seed, *purpose)))

    def date_of(self, day: int) -> date:
        return self.first_day + timedelta(day)

    def in_days(self, days: int) -> date:
        return self.date_of(self.day + days)

    def is_worked(self, day: int) -> bool:
        return self.works_weekends or self.date_of(day).weekday() < 5

    def moment(self, day: int, hour: int) -> datetime:
        """Return a local hour as Odoo stores it."""
        local = datetime.combine(
            self.date_of(day), time(hour), ZoneInfo(self.time_zone)
        )
        return local.astimezone(UTC).replace(tzinfo=None)

    def day_of(self, moment: datetime) -> int:
        local = moment.replace(tzinfo=UTC).astimezone(ZoneInfo(self.time_zone))
        return (local.date() - self.first_day).days

    def set_hour(self, hour: int) -> None:
        self.move_clock(self.moment(self.day, hour))

    def house(self, key: str) -> models.Model:
        return self.shop if self.items[key].shop_of else self.warehouse

    def place(self, key: str) -> list[Any]:
        """Return the domain of an item's buffers and rules."""
        return [
            ("product_id", "=", self.products[key].id),
            ("warehouse_id", "=", self.house(key).id),
        ]

    def buffer(self, key: str, *, active: bool = True) -> models.Model:
        """Return an item's buffer, if it has one, as the planner sees it."""
        buffers = self.as_planner("stock.buffer")
        return buffers.search([*self.place(key), ("active", "=", active)])

    def buffers(self) -> models.Model:
        houses = self.warehouse | self.shop
        mine = [("warehouse_id", "in", houses.ids)]
        return self.as_planner("stock.buffer").search(mine, order="id")

    def rule(self, key: str) -> models.Model:
        return self.env["stock.warehouse.orderpoint"].search(self.place(key))

    def key_of(self, product: models.Model, warehouse: models.Model) -> str:
        return next(
            key
            for key, one in self.products.items()
            if one == product and self.house(key) == warehouse
        )

    def as_planner(self, model: str, buffers: models.Model | None = None) -> Any:
        """Return a model with the planner's rights, opened from some ticked `buffers`."""
        records = self.env[model].with_user(self.planner)
        if buffers is None:
            return records
        return records.with_context(active_model=buffers._name, active_ids=buffers.ids)

    def as_manager(self, model: str, buffers: models.Model | None = None) -> Any:
        return self.as_planner(model, buffers).with_user(self.manager)

    def run_job(self, xml_id: str) -> None:
        """Run a scheduled action."""
        self.env.invalidate_all()
        self.env.ref(xml_id).ir_actions_server_id.run()
        self.env.invalidate_all()

    def wait(self) -> None:
        """Let the work that a wizard left to the background come to its end."""
        if self.env["ddmrp.forecast.run"].search_count([("state", "=", "running")]):
            self.run_job("ddmrp_forecast.ir_cron_runs")
        self.env.invalidate_all()
