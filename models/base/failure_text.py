"""A field for failures, which each user reads in their own language."""

from typing import Any

from odoo import fields, models
from odoo.fields import Domain
from odoo.tools import SQL, OrderedSet, Query

from ...display.failures import ENGLISH, stored, translate


class FailureText(fields.Text):
    """Stores the code of a ``Failure``, and reads as a sentence. Other text stays as it is.

    What is read keeps its code, so it can be written to another such field. A computed field
    that is made from this one must depend on the context's ``lang``.
    """

    def convert_to_cache(
        self, value: Any, record: models.Model, validate: bool = True
    ) -> Any:
        return super().convert_to_cache(stored(value), record, validate)

    def convert_to_record(self, value: Any, record: models.Model) -> Any:
        text = super().convert_to_record(value, record)
        return text and translate(record.env, text)

    # XML-RPC cannot send a subclass of str.
    def convert_to_read(
        self, value: Any, record: models.Model, use_display_name: bool = True
    ) -> Any:
        return value and str(value)

    def convert_to_export(self, value: Any, record: models.Model) -> str:
        return str(value or "")

    def condition_to_sql(
        self,
        field_expr: str,
        operator: str,
        value: Any,
        model: models.Model,
        alias: str,
        query: Query,
    ) -> SQL:
        """Search the sentences, in the reader's language and in English."""
        positive = Domain.NEGATIVE_OPERATORS.get(operator, operator)
        if positive.endswith("like") or (positive == "in" and any(value)):
            texts = self._stored_texts(model, Domain(self.name, positive, value))
            if positive == "in":
                texts.update(empty for empty in value if not empty)
            if not texts:
                return SQL("FALSE" if positive == operator else "TRUE")
            operator, value = "in" if positive == operator else "not in", texts
        return super().condition_to_sql(
            field_expr, operator, value, model, alias, query
        )

    def _stored_texts(self, model: models.Model, domain: Domain) -> OrderedSet:
        """Return the stored texts whose sentence fits ``domain``. Few texts are distinct."""
        every = model.sudo().with_context(active_test=False)
        groups = every._read_group([(self.name, "!=", False)], [self.name], ["id:min"])
        texts = {id_: text for text, id_ in groups}
        examples = every.browse(texts)
        english = examples.with_context(lang=ENGLISH).filtered_domain(domain)
        found = examples.filtered_domain(domain) | english
        return OrderedSet(texts[id_] for id_ in found.ids)
