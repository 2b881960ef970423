"""Transaction helpers: isolate failures, take locks, try things out and commit."""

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

from ...display.failures import TEMPLATES, Failure, failure
from ...engine import EngineError

_logger = logging.getLogger(__name__)


def isolate(
    records: models.Model, work: Callable[[models.Model], object]
) -> dict[int, str]:
    """Call ``work`` on ``records``. Return the error message of each that failed, by id.

    A failing batch is rolled back and halved until the records at fault are found.
    Lost connections and concurrency errors are raised, because no record causes them.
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
    """Return the text to show for ``error``, in the language of ``records``.

    Our own failures keep their code, so that a ``FailureText`` field can show them to others
    in theirs. An unexpected error is also logged.
    """
    if isinstance(error, EngineError) and error.code in TEMPLATES:
        return failure(records.env, error.code, **error.values)
    if isinstance(error, UserError) and isinstance(error.args[0], Failure):
        return error.args[0]
    if isinstance(error, EngineError | UserError):
        return str(error)
    _logger.error("Forecast work failed for %r", records, exc_info=error)
    return f"{type(error).__name__}: {error}"


@contextmanager
def skip_on_concurrency_error(env: api.Environment) -> Iterator[None]:
    """Roll back to the last commit if the block raises a concurrency error."""
    try:
        yield
        env.flush_all()
    except PG_CONCURRENCY_EXCEPTIONS_TO_RETRY as error:
        _logger.info(
            "Forecast work hit a concurrency error, and is left for later: %s", error
        )
        env.cr.rollback()


@contextmanager
def advisory_lock(
    env: api.Environment, kind: str, key: int, *, wait: bool
) -> Iterator[bool]:
    """Hold a PostgreSQL advisory lock during the block. Yield whether it was obtained.

    The lock has its own connection. So it lasts across commits, and is released if the
    process dies.
    """
    with sql_db.db_connect(env.cr.dbname).cursor() as cr:
        keys = [zlib.crc32(kind.encode()) // 2, key]
        if wait:
            cr.execute("SELECT true, pg_advisory_xact_lock(%s, %s)", keys)
        else:
            cr.execute("SELECT pg_try_advisory_xact_lock(%s, %s)", keys)
        yield cr.fetchone()[0]


def set_lock_timeout(env: api.Environment) -> None:
    """Make this transaction fail quickly instead of waiting for a lock, to avoid deadlocks."""
    env.cr.execute("SET LOCAL lock_timeout = '100ms'")


def slice_is_over(env: api.Environment) -> bool:
    """Return whether the scheduled action's time is used up, so that it must stop for now."""
    if "cron_end_time" not in env.context:
        return False
    if config["workers"]:
        import resource  # Only systems that can run workers have it.

        # All the scheduled actions that are due together share one CPU time limit.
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
