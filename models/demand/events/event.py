"""A promotion, holiday or other event, and the buffers that it concerns."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from typing import Any

from odoo import api, fields, models
from odoo.exceptions import ValidationError
from odoo.fields import Domain

from .... import engine
from ....display import events as words
from ..bills import components
from . import days_off, event_dates

# Events are given to the engine up to this many years ahead.
YEARS_AHEAD = 2
# The repeats that start from dates that the planner types.
TYPED = ("once", "yearly", "weekday")
# An empty list means "all", so an archived record stays in it, and none can be deleted.
KEPT: dict[str, Any] = {"context": {"active_test": False}, "ondelete": "restrict"}

# A product in a warehouse.
Place = tuple[models.Model, models.Model]


class ForecastEvent(models.Model):
    _name = "ddmrp.forecast.event"
    _inherit = "ddmrp.forecast.guard"
    _description = "Event"
    _order = "date_from desc, id desc"
    _check_company_auto = True

    name = fields.Char(
        required=True,
        help="Events of one name are one kind: the past ones show what the next will do.",
    )
    active = fields.Boolean(
        default=True, help="The forecast ignores an archived event."
    )
    company_id = fields.Many2one(
        comodel_name="res.company",
        required=True,
        index=True,
        ondelete="cascade",
        default=lambda self: self.env.company,
        help="The company whose demand it changes.",
    )
    repeat = fields.Selection(
        selection=[
            ("once", "Once"),
            ("yearly", "Every year, same dates"),
            ("weekday", "Every year, same weekday of the month"),
            ("easter", "Easter"),
            ("orthodox_easter", "Orthodox Easter"),
            ("ramadan", "Ramadan"),
            ("chinese_new_year", "Chinese New Year"),
            ("black_friday", "Black Friday"),
            ("holidays", "Public holidays of a country"),
        ],
        string="When",
        required=True,
        default="once",
        help="For a yearly event, enter the dates of the first one in your history. "
        "The dates of feasts and public holidays are filled in for every year.",
    )
    date_from = fields.Date(string="From", help="The first day.")
    date_to = fields.Date(
        string="To", help="The last day, which is included. Empty for a single day."
    )
    country_id = fields.Many2one(
        comodel_name="res.country",
        default=lambda self: self.env.company.country_id,
        help="Each public holiday of this country is a kind of event of its own.",
    )
    state_id = fields.Many2one(
        comodel_name="res.country.state",
        string="Region",
        compute="_compute_state_id",
        store=True,
        readonly=False,
        precompute=True,
        domain="[('country_id', '=', country_id)]",
        help="The state, province or county whose holidays count. If empty, they are the "
        "days that are off in most of the country.",
    )
    coming_holidays = fields.Text(
        compute="_compute_date_texts",
        help="The days off in the next twelve months.",
    )
    dates_warning = fields.Text(
        compute="_compute_date_texts",
        help="Names the years or the region for which no dates are known.",
    )
    product_ids = fields.Many2many(
        comodel_name="product.product",
        string="Products",
        check_company=True,
        help="Without products or categories, the event concerns all products.",
        **KEPT,
    )
    category_ids = fields.Many2many(
        comodel_name="product.category",
        string="Categories",
        help="The event also concerns all products in and below these categories.",
        **KEPT,
    )
    warehouse_ids = fields.Many2many(
        comodel_name="stock.warehouse",
        string="Warehouses",
        check_company=True,
        help="If empty, the event concerns all warehouses.",
        **KEPT,
    )
    factor = fields.Float(
        string="Times the Usual",
        aggregator=None,
        help="Overrules the learned effect from today on: 2 doubles demand, and 1 leaves "
        "it as it is. Leave it at 0 to learn the effect from past events of this name.",
    )

    _dates_in_order = models.Constraint(
        "CHECK (date_to - date_from BETWEEN 0 AND 3660)",
        "The last day must be on or after the first, and within ten years of it.",
    )
    _factor_range = models.Constraint(
        "CHECK (factor BETWEEN 0 AND 1000)",
        "Times the Usual must be from 0 to 1,000.",
    )

    @api.depends("country_id", "company_id")
    def _compute_state_id(self) -> None:
        for event in self:
            states = event.state_id | event.company_id.sudo().state_id
            event.state_id = states.filtered_domain(
                [("country_id", "=", event.country_id.id)]
            )[:1]

    @api.depends("repeat", "country_id", "state_id", "company_id")
    @api.depends_context("lang")
    def _compute_date_texts(self) -> None:
        self.coming_holidays = self.dates_warning = False
        today = fields.Date.context_today(self)
        for event in self:
            start = (event.company_id or self.env.company)._forecast_history_start(
                today
            )
            years = range(start.year, today.year + YEARS_AHEAD + 1)
            state, missing = event.state_id.browse(), []
            if event.repeat in event_dates.FEASTS:
                missing = event_dates.years_without(event.repeat, years)
            elif event.repeat == "holidays" and days_off.is_known(
                event.country_id.code
            ):
                found = {year: event._holidays(year) for year in years}
                missing = [year for year in years if not found[year].is_complete]
                days = [day for one in found.values() for day in one.days]
                event.coming_holidays = words.coming_holidays(self.env, days, today)
                country = event.country_id.code
                if not event._region() and days_off.differs_by_region(
                    country, today.year
                ):
                    state = event.state_id
            event.dates_warning = words.unknown_dates(self.env, missing, state.name)

    def _region(self) -> str | None:
        state = self.state_id
        if not state:
            return None
        return days_off.region_of(self.country_id.code, state.code, state.name)

    def _holidays(self, year: int) -> days_off.Holidays:
        return days_off.days_off(self.country_id.code, year, self._region())

    @api.constrains("name", "repeat", "date_from", "date_to", "country_id", "state_id")
    def _check_dates(self) -> None:
        for event in self:
            first, country = event.date_from, event.country_id
            if not event.name.strip():
                raise ValidationError(self.env._("An event needs a name."))
            if event.repeat in TYPED and not (first and 1900 < first.year < 2200):
                raise ValidationError(
                    self.env._("“%s” needs a first day, from 1901 to 2199.", event.name)
                )
            if event.repeat == "holidays" and not days_off.is_known(country.code):
                raise ValidationError(
                    self.env._(
                        "Choose a country whose public holidays are known, or enter "
                        "the holidays as yearly events."
                    )
                )
            if event.state_id.country_id - country:
                raise ValidationError(
                    self.env._(
                        "%s is not a region of the event's country.",
                        event.state_id.name,
                    )
                )

    @api.model_create_multi
    def create(self, vals_list: list[dict[str, Any]]) -> models.Model:
        events = super().create(vals_list)
        events._forecast_again(events._buffer_domain(), events._parts())
        return events

    def write(self, vals: dict[str, Any]) -> bool:
        before, parts = self._buffer_domain(), self._parts()
        done = super().write(vals)
        self._forecast_again(before | self._buffer_domain(), parts | self._parts())
        return bool(done)

    def unlink(self) -> bool:
        before, parts = self._buffer_domain(), self._parts()
        done = super().unlink()
        self._forecast_again(before, parts)
        return bool(done)

    @api.model
    def _forecast_again(self, domain: Domain, parts: models.Model) -> None:
        """Forecast these buffers and ``parts`` now if they are few. Otherwise a run soon does."""
        buffers = self.env["stock.buffer"].sudo().with_context(active_test=True)
        buffers.invalidate_model(["events_stamp"])
        found = buffers.search(domain)
        found._forecast_again()
        (parts - found)._forecast_again()

    def _parts(self) -> models.Model:
        """Return the buffers of all that goes into the products that these events name."""
        events = self.sudo()
        buffers = components(events.product_ids.filtered("bom_ids"))
        return buffers.filtered(lambda buffer: buffer.company_id in events.company_id)

    @api.model
    def _concerning(self, places: set[Place]) -> dict[Place, tuple[models.Model, ...]]:
        """Return the events of each place that has any, the most specific last."""
        products = [product.id for product, _house in places if product]
        companies = {house.sudo().company_id.id for _product, house in places if house}
        anywhere = Domain("product_ids", "=", False) | Domain(
            "category_ids", "!=", False
        )
        events = (
            self.sudo()
            .with_context(active_test=False)
            .search(
                Domain("active", "=", True)
                & Domain("company_id", "in", companies)
                & (anywhere | Domain("product_ids", "in", products)),
                order="id",
            )
        )
        index = defaultdict(list)
        for event in events:
            keys = [("product", id_) for id_ in event.product_ids.ids]
            keys += [("category", id_) for id_ in event.category_ids.ids]
            for key in keys or [("all", 0)]:
                index[event.company_id.id, *key].append(
                    (event, event.warehouse_ids.ids)
                )
        found = {}
        for product, house in places if events else ():
            path = (product.categ_id.parent_path or "").split("/")[:-1]
            keys = [("all", 0), *(("category", int(id_)) for id_ in path)]
            if own := tuple(
                event
                for key in (*keys, ("product", product.id))
                for event, houses in index.get((house.sudo().company_id.id, *key), ())
                if not houses or house.id in houses
            ):
                found[product, house] = own
        return found

    def _buffer_domain(self) -> Domain:
        """Return the domain of the buffers that any of these events concerns."""
        domains = []
        groups = self.sudo().grouped(lambda e: (e.company_id, e.warehouse_ids))
        for (company, warehouses), events in groups.items():
            domain = Domain("company_id", "=", company.id)
            if warehouses:
                domain &= Domain("warehouse_id", "in", warehouses.ids)
            if all(event.product_ids or event.category_ids for event in events):
                domain &= Domain("product_id", "in", events.product_ids.ids) | Domain(
                    "product_categ_id", "child_of", events.category_ids.ids
                )
            domains.append(domain)
        return Domain.OR(domains)

    def _dates(self, years: range) -> Iterator[tuple[str, date, date]]:
        """Yield the name, first and last day of each time that this event takes place."""
        name = " ".join(self.name.split())
        first, last = self.date_from, self.date_to or self.date_from
        if self.repeat == "holidays":
            for year in years:
                for own, day in self._holidays(year).days:
                    yield own, day, day
        elif self.repeat == "once":
            yield name, first, last
        else:
            spans = (
                event_dates.yearly(first, last, years, self.repeat == "weekday")
                if self.repeat in TYPED
                else event_dates.feast_days(self.repeat, years)
            )
            yield from ((name, *span) for span in spans)

    @api.model
    def _cached_occurrences(
        self,
    ) -> Callable[[models.Model, date, date], list[engine.Event]]:
        """Return a function that lists an event's times, for a history between two days.

        It remembers its answers, so that many buffers can share them.
        """
        spellings = cache(self._spellings)

        @cache
        def dated(event: models.Model, start: date, end: date) -> list[engine.Event]:
            years = range(start.year - 1, end.year + YEARS_AHEAD + 1)
            names, factor = spellings(event.company_id), event.factor or None
            return [
                engine.Event(names.get(name.casefold(), name), first, last, factor)
                for name, first, last in event._dates(years)
                if last >= start
            ]

        return dated

    @api.model
    def _spellings(self, company: models.Model) -> dict[str, str]:
        """Return one spelling for each name, so that "promo" and "Promo" are one kind."""
        groups = self.sudo()._read_group([("company_id", "=", company.id)], ["name"])
        names = sorted((" ".join(name.split()) for [name] in groups), reverse=True)
        return {name.casefold(): name for name in names}

    @api.model
    def _past_by_name(
        self, company: models.Model, today: date
    ) -> dict[str, models.Model]:
        """Return the company's events that have taken place, by their name in lower case."""
        start = company._forecast_history_start(today)
        events = self.sudo().search(
            [("company_id", "=", company.id), ("active", "=", True)]
        )
        ids = defaultdict(set)
        for event in events:
            for name, first, last in event._dates(range(start.year, today.year + 1)):
                if first < today and last >= start:
                    ids[name.casefold()].add(event.id)
        return {name: events.browse(sorted(found)) for name, found in ids.items()}
