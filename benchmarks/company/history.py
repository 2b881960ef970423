"""One history: found the company, let the days pass, and note each broken promise.

One seed gives one history. Everything is rolled back at its end.
"""

import logging
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from unittest.mock import patch

import freezegun

from odoo import api

from . import calm as calm_mode
from . import catalogue, day, founding, orders, promises, weekly
from .actions import ACTIONS
from .company import Company
from .promises import Broken

# The chance that the planner takes a step on a day, and then another, and another.
BUSY = (0.6, 0.4, 0.3)
QUIET = {"tracking_disable": True, "no_reset_password": True}


@dataclass(frozen=True)
class Step:
    day: int
    action: str
    key: str

    def __str__(self) -> str:
        return f"{self.day}:{self.action}:{self.key}"

    @classmethod
    def read(cls, text: str) -> "Step":
        number, action, key = (*text.split(":", 2), "", "")[:3]
        keys = [item.key for item in catalogue.ITEMS]
        if not (number.isdecimal() and action in ACTIONS and key in keys):
            raise ValueError(
                f"{text} is not DAY:ACTION:PRODUCT. The actions are "
                f"{', '.join(ACTIONS)}. The products are {', '.join(keys)}."
            )
        return cls(int(number), action, key)


@dataclass
class Break:
    day: int
    during: str
    promise: str
    detail: str
    steps: list[str]


@dataclass
class Outcome:
    seed: int
    calm: bool
    days: int = 0
    orders: int = 0
    seconds: float = 0
    steps: list[str] = field(default_factory=list)
    figures: dict[str, float] = field(default_factory=dict)
    broken: list[Break] = field(default_factory=list)


class _Errors(logging.Handler):
    """Keeps the errors that a scheduled action logs and gets over."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.texts: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info and record.exc_info[1]
        if record.name != "odoo.sql_db":  # Whoever ran the query gets its error.
            self.texts.append(f"{record.getMessage()} {_where(error) if error else ''}")


def _where(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    ours = [frame for frame in frames if "ddmrp_forecast" in frame.filename]
    places = dict.fromkeys(
        f"{Path(frame.filename).name}:{frame.lineno}"
        for frame in (*ours[-4:], *frames[-1:])
    )
    return f"{type(error).__name__}: {error} ({' > '.join(places)})"


class _Stop(Exception):
    pass


class History:
    def __init__(self, company: Company, *, keep_going: bool) -> None:
        self.company, self.keep_going = company, keep_going
        self.outcome, self.errors = Outcome(company.seed, company.calm), _Errors()
        self.planned: list[orders.Order] = []

    def note(self, during: str, broken: Broken) -> None:
        """Note a broken promise, unless it is still broken from an earlier step."""
        outcome = self.outcome
        if all(one.detail != broken.detail for one in outcome.broken):
            found = self.company.day, during, broken.promise, broken.detail
            outcome.broken.append(Break(*found, list(outcome.steps)))

    def do(self, during: str, work: Callable[[Company], object]) -> None:
        """Do some work as one request. A traceback undoes it, as it would in Odoo."""
        env = self.company.env
        try:
            with env.cr.savepoint():
                try:
                    work(self.company)
                except Broken as broken:
                    self.note(during, broken)
        except Exception as error:
            env.registry.clear_cache()
            self.note(during, Broken(promises.NO_FAULT, _where(error)))
        while self.errors.texts:
            self.note(during, Broken(promises.NO_FAULT, self.errors.texts.pop()))
        if self.outcome.broken and not self.keep_going:
            raise _Stop

    def draw_steps(self) -> Iterator[Step]:
        company = self.company
        random = company.random("planner", company.day)
        for chance in BUSY:
            if random.random() > chance:
                return
            # An action that suits no product today gives way to the next.
            for name in random.sample(list(ACTIONS), len(ACTIONS)):
                keys = random.sample(list(company.items), len(company.items))
                suited = (key for key in keys if ACTIONS[name].suits(company, key))
                if key := next(suited, None):
                    yield Step(company.day, name, key)
                    break

    def take(self, step: Step) -> None:
        company, action = self.company, ACTIONS[step.action]
        company.env.invalidate_all()
        if action.suits(company, step.key):
            self.outcome.steps.append(str(step))
            random = company.random(str(step))
            self.do(str(step), lambda one: action.take(one, step.key, random))
            self.do(str(step), promises.after_every_step)

    def pass_day(self, steps: Sequence[Step] | None) -> None:
        company = self.company
        if company.day % 10 == 8:
            # Autovacuum cannot see this transaction's rows, and plans for empty tables.
            company.env.cr.execute("SET LOCAL lock_timeout = 0; ANALYZE")
        self.do("the forecast", day.forecast)
        if company.calm and not company.day:
            self.do("the plan", lambda one: self.planned.extend(calm_mode.plan(one)))
        self.do("the night", day.order)
        self.do("the night", promises.nothing_twice)
        self.do("the night", promises.after_every_step)
        if company.day % 7 == 1 and not company.calm:
            for check in weekly.CHECKS:
                self.do(f"the weekly look at the {check.__name__}", check)
        self.do("buying", day.confirm_orders)
        company.set_hour(11)
        for step in self.draw_steps() if steps is None else steps:
            if step.day == company.day:
                self.take(step)
        self.do("receiving", day.receive)
        self.do("selling", day.sell)

    def live(self, days: int, steps: Sequence[Step] | None) -> None:
        company = self.company
        company.set_hour(1)
        founding.found(company)
        inherited = orders.placed(company)
        try:
            for company.day in range(days):
                self.outcome.days += 1
                self.pass_day(() if company.calm else steps)
        except _Stop:
            return
        finally:
            self.outcome.orders = len(real := orders.placed(company))
        if company.calm:
            real = [order for order in real if order not in inherited]
            self.outcome.figures, found = calm_mode.compare(company, self.planned, real)
            for broken in found:
                self.note("the comparison", broken)


@contextmanager
def _moved_clock(env: api.Environment) -> Iterator[Callable[[datetime], object]]:
    """Yield a function that sets the time, for Python and for Odoo's creation dates."""
    with (
        freezegun.freeze_time() as clock,
        patch.object(env.cr, "now", lambda: datetime.now()),
    ):
        yield clock.move_to


def live(
    env: api.Environment,
    seed: int,
    days: int,
    *,
    calm: bool = False,
    steps: Sequence[Step] | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Run a history. Without `steps`, the seed says what the planner does."""
    began, logger = freezegun.api.real_monotonic(), logging.getLogger("odoo")
    refusal = RuntimeError("A history is one transaction, so it cannot commit.")
    with (
        closing(env.cr.savepoint()),
        patch.object(env.cr, "commit", side_effect=refusal),
        _moved_clock(env) as move_clock,
    ):
        company = Company(env(context=QUIET), seed, calm, move_clock)
        history = History(company, keep_going=keep_going)
        logger.addHandler(history.errors)
        try:
            history.live(days, steps)
        finally:
            logger.removeHandler(history.errors)
    env.registry.clear_all_caches()
    history.outcome.seconds = freezegun.api.real_monotonic() - began
    return history.outcome


def shorten(env: api.Environment, outcome: Outcome) -> None:
    """Keep fewer steps of the first break, if a new history with those breaks alike."""
    first = outcome.broken[0]
    steps = [Step.read(text) for text in first.steps]
    named = {step.key for step in steps if step.key in first.during + first.detail}
    wide = [step for step in steps if step.key in named or ACTIONS[step.action].wide]
    tries = (
        [step for step in steps[-1:] if str(step) == first.during],
        [step for step in steps if step.key in named],
        wide,
    )
    for fewer in dict.fromkeys(map(tuple, tries)):
        if len(fewer) < len(steps):
            again = live(env, outcome.seed, first.day + 1, steps=fewer).broken[:1]
            alike = first.day, first.during, first.promise
            if any((one.day, one.during, one.promise) == alike for one in again):
                outcome.broken[0] = again[0]
                return
