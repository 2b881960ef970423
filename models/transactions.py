"""Transactions: keeping a failure with its record, trying things out, committing."""

import logging
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import psycopg2

from odoo import api, models, modules, sql_db
from odoo.exceptions import UserError
from odoo.service.model import PG_CONCURRENCY_EXCEPTIONS_TO_RETRY
from odoo.tools import config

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
        return {records.id: explain(error, records)}
    return {}


def explain(error: Exception, records: models.Model) -> str:
    """The text to show for ``error``. One that was not foreseen is logged too."""
    if isinstance(error, EngineError | UserError):
        return str(error)
    _logger.error("Forecast work failed for %r", records, exc_info=error)
    return f"{type(error).__name__}: {error}"


@contextmanager
def skip_on_concurrency_error(env: api.Environment) -> Iterator[None]:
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
def advisory_lock(
    env: api.Environment, kind: str, key: int, *, wait: bool
) -> Iterator[bool]:
    """Be the only worker on something, across commits; yield whether that succeeded.

    The lock lives in a connection of its own, so it ends when its process does.
    """
    with sql_db.db_connect(env.cr.dbname).cursor() as cr:
        keys = [zlib.crc32(kind.encode()) // 2, key]
        if wait:
            cr.execute("SELECT true, pg_advisory_xact_lock(%s, %s)", keys)
        else:
            cr.execute("SELECT pg_try_advisory_xact_lock(%s, %s)", keys)
        yield cr.fetchone()[0]


def set_lock_timeout(env: api.Environment) -> None:
    """Make this transaction clash rather than wait, so that it is never half a deadlock."""
    env.cr.execute("SET LOCAL lock_timeout = '100ms'")


def slice_is_over(env: api.Environment) -> bool:
    """Whether a scheduled action should hand its worker back before the next chunk."""
    if "cron_end_time" not in env.context:
        return False
    if config["workers"]:
        import resource  # Only systems that can run workers have it.

        # All the actions that are due together share one allowance of CPU time.
        limit = resource.getrlimit(resource.RLIMIT_CPU)[0]
        left = limit - time.process_time()
        if limit != resource.RLIM_INFINITY and left < config["limit_time_cpu"] * 0.6:
            return True
    return bool(time.monotonic() >= env.context["cron_end_time"])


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
