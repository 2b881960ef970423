"""Writing many rows of figures, where the ORM would take longer than making them."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from odoo import models
from odoo.tools import SQL


def insert(model: models.Model, rows: list[dict[str, Any]]) -> None:
    """Add ``rows``, which all name the same columns. One that exists is left alone."""
    if not rows:
        return
    table = SQL.identifier(model._table)
    columns = SQL(", ").join(map(SQL.identifier, rows[0]))
    model.env.cr.execute(
        SQL(
            """INSERT INTO %(table)s (%(columns)s)
               SELECT %(columns)s FROM json_populate_recordset(NULL::%(table)s, %(rows)s)
               ON CONFLICT DO NOTHING""",
            table=table,
            columns=columns,
            rows=json.dumps(rows, default=str),
        )
    )


@contextmanager
def assigning(records: models.Model, *names: str) -> Iterator[None]:
    """Let the block set these fields as a compute method does, without a ``write`` each.

    What depends on them is told once, at the end. No rights are checked.
    """
    with records.env.protecting([records._fields[name] for name in names], records):
        yield
    records.modified(names)
