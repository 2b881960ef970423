"""Work on many records: in batches, and with faster writes than the ORM's."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from odoo import models
from odoo.tools import SQL, split_every

# So many quick buffers are forecast in a few seconds, in little memory.
BATCH_SIZE = 200
# After an edit, at most this many buffers are forecast again immediately.
MOST_AT_ONCE = 20


def in_batches(records: models.Model) -> Iterator[models.Model]:
    """Yield ``records`` in batches, so that memory does not grow with their number."""
    for batch in split_every(BATCH_SIZE, records.ids, records.browse):
        yield batch
        if len(records) > BATCH_SIZE:
            records.env.invalidate_all()


def insert(model: models.Model, rows: list[dict[str, Any]]) -> None:
    """Insert ``rows``, which all have the same keys. Skip a row that already exists."""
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
    """Let the block set these fields as a compute method does, without calling ``write``.

    Dependent fields are marked for recomputation once, at the end. No rights are checked.
    """
    with records.env.protecting([records._fields[name] for name in names], records):
        yield
    records.modified(names)
