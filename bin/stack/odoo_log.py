"""Read Odoo's log: which tests ran, which did not pass, and what else went wrong."""

import re
from dataclasses import dataclass, field

from .paths import ADDON
from .tally import Timing

_RECORD = re.compile(
    r"^\d{4}-\d\d-\d\d [\d:,]+ \d+ (?P<level>\w+) \S+ (?P<logger>[^\s:]+): ", re.M
)
_STARTED = re.compile(r"Starting (\w+\.\w+) \.\.\.")
_NOT_PASSED = re.compile(r"(?:FAIL:|ERROR:|skipped) (?:Subtest )?(\w+ \(\S+\)|\S+)")
# These warnings are about Odoo and its libraries, not about the add-on.
_NOISE = re.compile(
    r"Running as user 'root'|Killing chrome descendants|pdfminer|phonenumbers"
)
_ASSET_LOGGERS = (".assetsbundle", ".ir_asset")
_TIMING = re.compile(rf"{ADDON}\.(\w+\.\w+\.\w+): ([\d.]+)s")
_LONGEST_PROBLEM = 60

Test = tuple[str, str]  # The test's module, and its Class.method.


@dataclass
class Log:
    started: set[Test] = field(default_factory=set)
    not_passed: set[Test] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)
    # Faults fail the run even if every test passes.
    faults: set[str] = field(default_factory=set)
    timings: list[Timing] = field(default_factory=list)
    loaded: bool = False
    finished: bool = False


def read(text: str) -> Log:
    log, installing = Log(), False
    records = list(_RECORD.finditer(text))
    ends = [record.start() for record in records[1:]] + [len(text)]
    for record, end in zip(records, ends, strict=False):
        level, logger = record["level"], record["logger"]
        message = text[record.end() : end].strip()
        in_tests = ".tests." in logger  # This includes odoo.tests.suite.
        shown = level in ("WARNING", "ERROR", "CRITICAL") and not _NOISE.search(message)
        if logger == "odoo.tests.result" and " error(s) of " in message:
            log.finished, shown = True, False
        elif logger == "odoo.modules.loading" and message.startswith("Modules loaded"):
            log.loaded, installing = True, False
        elif message.startswith(f"Loading module {ADDON} "):
            installing = True
        elif logger == "odoo.tests.stats":
            log.timings += [(float(s), name) for name, s in _TIMING.findall(message)]
        elif in_tests and (match := _STARTED.match(message)):
            log.started.add((logger, match[1]))
        elif in_tests and (match := _NOT_PASSED.match(message)):
            log.not_passed.add((logger, match[1]))
            shown = True
        if shown and logger.endswith(_ASSET_LOGGERS):
            log.faults.add("FAILED: the styles, scripts or templates did not compile.")
        elif shown and installing and not in_tests:
            log.faults.add("FAILED: Odoo warned while it installed the add-on.")
        if shown and (problem := _short(level, logger, message)) not in log.problems:
            log.problems.append(problem)
    # A crash of the interpreter is printed outside the log's format.
    if not (log.loaded or log.finished or log.problems) and text.strip():
        log.problems.append(_short("ERROR", "odoo", text.strip()))
    return log


def _short(level: str, logger: str, message: str) -> str:
    lines = message.splitlines()
    if len(lines) > _LONGEST_PROBLEM:
        lines = [*lines[:10], "  [...]", *lines[10 - _LONGEST_PROBLEM :]]
    return f"{level} {logger.removeprefix('odoo.addons.')}: " + "\n".join(lines)
