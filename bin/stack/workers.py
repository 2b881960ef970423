"""Run the parts of bin/test side by side: each free test worker takes the next part.

Workers are processes. With threads, Odoo would keep running after an interruption.
"""

import multiprocessing
import os
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.sharedctypes import Synchronized

from .steps import SetupError, report
from .tally import Tally, Timing

Part = tuple[str, Callable[[], Tally]]
# With more workers, the browser tours would come close to their time limits.
_MOST_WORKERS = 2
_SLOWEST_SHOWN = 5


def run(parts: list[Part]) -> Tally:
    context = multiprocessing.get_context("fork")
    taken, workers = context.Value("i", 0), []
    try:
        for _ in range(min(_MOST_WORKERS, os.cpu_count() or 1, len(parts))):
            receiver, sender = context.Pipe(duplex=False)
            process = context.Process(target=_work, args=(parts, taken, sender))
            process.start()
            sender.close()
            workers.append((process, receiver))
        outcomes = [_outcome(receiver) for _process, receiver in workers]
    except BaseException:
        for process, _receiver in workers:
            process.terminate()
        raise
    finally:
        for process, _receiver in workers:
            process.join()
    tally = sum((tally for tally, _times in outcomes), Tally())
    if slowest := sorted(tally.timings, reverse=True)[:_SLOWEST_SHOWN]:
        report("Slowest:", *(f"{seconds:7.1f} s  {name}" for seconds, name in slowest))
    for number, (_tally, times) in enumerate(outcomes, start=1):
        if times:
            each = ", ".join(f"{name} {seconds:.0f} s" for seconds, name in times)
            total = sum(seconds for seconds, _name in times)
            report(f"Worker {number}: {total:.0f} s ({each})")
    return tally


def _outcome(receiver: Connection) -> tuple[Tally, list[Timing]]:
    try:
        return receiver.recv()
    except EOFError:
        report("A worker ended before its tests did.")
        return Tally(failed=1), []


def _work(parts: list[Part], taken: Synchronized, sender: Connection) -> None:
    tally, times = Tally(), []
    with suppress(KeyboardInterrupt):
        while (number := _take(taken)) < len(parts):
            (name, part), start = parts[number], time.monotonic()
            try:
                counted = part()
            except SetupError as error:
                report(str(error))
                counted = Tally(failed=1)
            report(f"Finished {name}: {'FAILED' if counted.failed else 'ok'}")
            tally += counted
            times.append((time.monotonic() - start, name))
        sender.send((tally, times))


def _take(taken: Synchronized) -> int:
    with taken.get_lock():
        taken.value += 1
        return taken.value - 1
