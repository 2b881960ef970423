"""Run the parts of bin/test side by side: a free lane takes the next part.

Lanes are processes, because a thread's Odoo would outlive an interruption.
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
# More would slow the browser tours toward their time limits.
_MOST_LANES = 2
_SLOWEST_SHOWN = 5


def run(parts: list[Part]) -> Tally:
    context = multiprocessing.get_context("fork")
    taken, lanes = context.Value("i", 0), []
    try:
        for _ in range(min(_MOST_LANES, os.cpu_count() or 1, len(parts))):
            receiver, sender = context.Pipe(duplex=False)
            process = context.Process(target=_work, args=(parts, taken, sender))
            process.start()
            sender.close()
            lanes.append((process, receiver))
        outcomes = [_outcome(receiver) for _process, receiver in lanes]
    except BaseException:
        for process, _receiver in lanes:
            process.terminate()
        raise
    finally:
        for process, _receiver in lanes:
            process.join()
    tally = sum((tally for tally, _times in outcomes), Tally())
    if slowest := sorted(tally.timings, reverse=True)[:_SLOWEST_SHOWN]:
        report("Slowest:", *(f"{seconds:7.1f} s  {name}" for seconds, name in slowest))
    for number, (_tally, times) in enumerate(outcomes, start=1):
        if times:
            each = ", ".join(f"{name} {seconds:.0f} s" for seconds, name in times)
            total = sum(seconds for seconds, _name in times)
            report(f"Lane {number}: {total:.0f} s ({each})")
    return tally


def _outcome(receiver: Connection) -> tuple[Tally, list[Timing]]:
    try:
        return receiver.recv()
    except EOFError:
        report("A lane ended before its tests did.")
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
