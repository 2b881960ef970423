"""A JSON field for large values that are read often and never changed."""

from typing import Any

from odoo import fields, models


class FrozenJson(fields.Json):
    """A JSON field that is not copied on each read. Its value must never be changed in place."""

    def convert_to_cache(
        self, value: Any, record: models.Model, validate: bool = True
    ) -> Any:
        return value or None

    def convert_to_record(self, value: Any, record: models.Model) -> Any:
        return False if value is None else value
