"""Transactions: keeping a failure with its record, trying things out, committing."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psycopg2

from odoo import api, models, modules
from odoo.exceptions import UserError
from odoo.service.model import PG_CONCURRENCY_EXCEPTIONS_TO_RETRY

from ..engine import EngineError

_logger = logging.getLogger(__name__)


def isolate(
    records: models.Model, work: Callable[[models.Model], object]
) -> dict[int, str]:
    """Call ``work`` on ``records``; return, by id, why it failed for some.

    A failing batch is rolled back and halved until the records at fault are found.
    Lost connections and clashes between transactions are no record's fault, and go up.
    """
    if not records:
        return {}
    try:
        with records.env.cr.savepoint():
            work(records)
    except (psycopg2.OperationalError, psycopg2.InterfaceError):
        raise
    except Exception as error:
        if len(records) > 1:
            half = len(records) // 2
            return isolate(records[:half], work) | isolate(records[half:], work)
        if isinstance(error, EngineError | UserError):
            return {records.id: str(error)}
        _logger.exception("Forecast work failed for %r", records)
        return {records.id: f"{type(error).__name__}: {error}"}
    return {}


@contextmanager
def skip_on_clash(env: api.Environment) -> Iterator[None]:
    """Roll back to the last commit if the block clashes with another transaction."""
    try:
        yield
        env.flush_all()
    except PG_CONCURRENCY_EXCEPTIONS_TO_RETRY as error:
        _logger.info(
            "Forecast work clashed with other work, and is left for later: %s", error
        )
        env.cr.rollback()


@contextmanager
def dry_run(env: api.Environment) -> Iterator[None]:
    """Undo whatever the block writes."""
    with env.cr.savepoint() as savepoint:
        yield
        savepoint.rollback()


def commit(
    env: api.Environment, processed: int = 0, remaining: int | None = None
) -> None:
    """Commit, and report progress to the scheduled action if one is running."""
    if modules.module.current_test and "cron_id" not in env.context:
        env.flush_all()
    else:
        env["ir.cron"]._commit_progress(processed, remaining=remaining)
