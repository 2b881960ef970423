"""A field for failures, which each user reads in their own language."""

from typing import Any

from odoo import fields, models
from odoo.fields import Domain
from odoo.tools import SQL, Query

from ...display.catalogue import ENGLISH, english, translate


class FailureText(fields.Text):
    """Write text in English or in the writer's language. It is stored in English.

    Text that ``display/catalogue.py`` does not know is stored and shown as it was written.
    A computed field that is made from this one must depend on the context's ``lang``.
    """

    def convert_to_cache(
        self, value: Any, record: models.Model, validate: bool = True
    ) -> Any:
        text = super().convert_to_cache(value, record, validate)
        return text and english(record.env, text)

    def convert_to_record(self, value: Any, record: models.Model) -> Any:
        text = super().convert_to_record(value, record)
        return text and translate(record.env, text)

    def condition_to_sql(
        self,
        field_expr: str,
        operator: str,
        value: Any,
        model: models.Model,
        alias: str,
        query: Query,
    ) -> SQL:
        """Let a search for words find them in the stored text, or in the text as shown."""
        stored = super().condition_to_sql(
            field_expr, operator, value, model, alias, query
        )
        if not operator.endswith("like") or (model.env.lang or ENGLISH) == ENGLISH:
            return stored
        positive = Domain.NEGATIVE_OPERATORS.get(operator, operator)
        if not (texts := self._texts_shown_like(model, positive, value)):
            return stored
        join, among = ("OR", "in") if positive == operator else ("AND", "not in")
        shown = super().condition_to_sql(field_expr, among, texts, model, alias, query)
        return SQL("(%s %s %s)", stored, SQL(join), shown)

    def _texts_shown_like(
        self, model: models.Model, operator: str, value: str
    ) -> list[str]:
        """Return the stored texts whose translation matches. Few texts are distinct."""
        every = model.sudo().with_context(active_test=False)
        groups = every._read_group([(self.name, "!=", False)], [self.name], ["id:min"])
        examples = every.browse(id_ for _text, id_ in groups)
        matching = examples.filtered_domain([(self.name, operator, value)])
        return list(matching.with_context(lang=ENGLISH).mapped(self.name))
