"""The figures of the overview, each with the action that opens its records."""

from collections import Counter
from typing import Any

from odoo import api, fields, models
from odoo.fields import Domain

from ...display.sentences import LEVEL_GAIN

Figure = dict[str, Any]
SCREEN = ("type", "res_model", "views", "search_view_id", "mobile_view_mode")


class Overview(models.AbstractModel):
    _name = "ddmrp.forecast.overview"
    _description = "Buffer Overview"

    @api.model
    @api.readonly
    def get_figures(self) -> dict[str, Any]:
        """Return all figures for the selected companies, in the current company's currency."""
        self.env["stock.buffer"].check_access("read")
        env = self.env
        return {
            "currency_id": env.company.currency_id.id,
            "converted": len(env.companies.currency_id) > 1,
            "can_start": env["stock.buffer"].has_access("write"),
            "buffers": self._figure(env._("Buffers"), []),
            "opted_in": self._figure(
                env._("Buffers using the forecast"), [("forecast_enabled", "=", True)]
            ),
            "colours": self._split("planning_priority_level", env._("Net flow")),
            "standings": self._split(
                "on_hand_standing", env._("Stock against target"), "action_stock_values"
            ),
            "stock": self._stock(),
            "service": self._service(),
            "trends": self._trends(),
            "classes": self._classes(),
            "accuracy": self._accuracy(),
            "review": self._review(),
            "exceptions": self._exceptions(),
            "run": self._last_run(),
            "failed": self._figure(
                env._("Forecast failed"), [("forecast_failure", "!=", False)]
            ),
        }

    def _own(self, domain: list[Any]) -> list[Any]:
        return [("company_id", "in", self.env.companies.ids), *domain]

    def _figure(
        self,
        name: str,
        domain: list[Any],
        screen: str = "action_planning",
        count: int | None = None,
    ) -> Figure:
        """Return the count of the records in ``domain``, and the action that lists them.

        Pass ``count`` if it is already known.
        """
        source = self.env.ref(f"ddmrp_forecast.{screen}").sudo()
        action = {key: source[key] for key in SCREEN} | {
            "name": name,
            "domain": self._own(domain),
            "search_view_id": [source.search_view_id.id],
            "context": {"create": False},
            # Odoo shows the help of an action like this one as plain text.
            "help": self.env._("Nothing is in this group now."),
        }
        if count is None:
            count = self.env[source.res_model].search_count(action["domain"])
        return {"count": count, "action": action}

    def _labels(self, model: str, name: str) -> dict[str, str]:
        return dict(self.env[model]._fields[name]._description_selection(self.env))

    def _split(
        self, name: str, title: str, screen: str = "action_planning"
    ) -> list[Figure]:
        """A figure for each choice of the selection field ``name``."""
        model = "stock.buffer"
        counts = dict(self.env[model]._read_group(self._own([]), [name], ["__count"]))
        return [
            self._figure(
                f"{title}: {label}",
                [(name, "=", key)],
                screen,
                counts.get(key, 0),
            )
            | {"key": key, "label": label}
            for key, label in self._labels(model, name).items()
        ]

    def _money(self, model: str, domain: list[Any], *names: str) -> dict[str, float]:
        """The sums of the fields ``names`` over the companies, at today's rates."""
        totals = dict.fromkeys(names, 0.0)
        for company, *sums in self.env[model]._read_group(
            self._own(domain), ["company_id"], [f"{name}:sum" for name in names]
        ):
            for name, amount in zip(names, sums, strict=True):
                totals[name] += company.currency_id._convert(
                    amount or 0.0, self.env.company.currency_id, round=False
                )
        return totals

    def _stock(self) -> Figure:
        """What one buffer passes on to another is used only once."""
        names = ("on_hand_value", "on_hand_target_value", "own_adu_value")
        value, target, daily, used, passed = self._money(
            "stock.buffer", [], *names, "usage_value", "passed_on_value"
        ).values()
        yearly = used - passed
        return self._figure(self.env._("Stock Value"), [], "action_stock_values") | {
            "value": value,
            "target": target,
            "coverage": value / daily if daily > 0 else None,
            "turnover": yearly / value if value and yearly else None,
        }

    def _classes(self) -> Figure:
        rows, columns = (
            self._labels("stock.buffer", name) for name in ("abc_class", "xyz_class")
        )
        groups = self.env["stock.buffer"]._read_group(
            self._own([]), ["abc_class", "xyz_class"], ["__count"]
        )
        counts = Counter({(abc, xyz): count for abc, xyz, count in groups})
        cells = {
            row: [
                self._figure(
                    self.env._("Class %(abc)s, %(xyz)s", abc=row, xyz=column),
                    [("abc_class", "=", abc), ("xyz_class", "=", xyz)],
                    count=counts[abc, xyz],
                )
                for xyz, column in columns.items()
            ]
            for abc, row in rows.items()
        }
        unclassified = Domain("abc_class", "=", False) | Domain("xyz_class", "=", False)
        return {
            "rows": [{"label": row, "cells": found} for row, found in cells.items()],
            "unclassified": self._figure(
                self.env._("Not classified yet"), list(unclassified)
            ),
        }

    def _accuracy(self) -> list[Figure]:
        env = self.env
        sources = {
            env._("Tested on the past"): (
                "forecast_result_id.gain",
                ("forecast_result_id", "!=", False),
            ),
            env._("Forecasts issued"): ("live_gain", ("live_periods", ">", 0)),
        }
        verdicts = {
            env._("Better"): [(">=", LEVEL_GAIN)],
            env._("Even"): [(">", -LEVEL_GAIN), ("<", LEVEL_GAIN)],
            env._("Worse"): [("<=", -LEVEL_GAIN)],
        }
        return [
            {
                "label": label,
                "cells": [
                    self._figure(
                        f"{label}: {verdict}",
                        [("forecast_enabled", "=", True), scored]
                        + [(gain, *bound) for bound in bounds],
                        "action_overview_accuracy",
                    )
                    for verdict, bounds in verdicts.items()
                ],
            }
            for label, (gain, scored) in sources.items()
        ]

    def _review(self) -> Figure:
        held = [("state", "=", "held"), ("buffer_id.active", "=", True)]
        figure = self._figure(self.env._("To Review"), held, "action_to_review")
        return figure | self._money("ddmrp.forecast.result", held, "at_stake")

    def _exceptions(self) -> list[Figure]:
        """The lists open with the filter Open, so that Snoozed can take its place."""
        model, found = "ddmrp.forecast.exception", []
        labels, active = self._labels(model, "kind"), ("buffer_id.active", "=", True)
        is_open = [("state", "=", "open"), active]
        groups = self.env[model]._read_group(self._own(is_open), ["kind"], ["__count"])
        counts = dict(groups)
        for key in filter(counts.get, labels):
            name, own = f"{self.env._('Exceptions')}: {labels[key]}", ("kind", "=", key)
            listed = [own, active, ("state", "!=", "cleared")]
            figure = self._figure(name, listed, "action_exceptions", counts[key])
            figure["action"]["context"]["search_default_open"] = 1
            money = self._money(model, [own, *is_open], "excess_value")
            found.append(figure | money | {"key": key, "label": labels[key]})
        return found

    def _last_run(self) -> Figure | None:
        run = self.env["ddmrp.forecast.run"].search(
            self._own([("wizard_model", "=", False)]), limit=1
        )
        if not run:
            return None
        return {
            "action": run._get_records_action(),
            "running": run.state == "running",
            "date": fields.Datetime.to_string(run.date_done or run.create_date),
            "done": run.done_count,
            "total": run.buffer_count,
        }
