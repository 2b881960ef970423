"""The nightly run and background work, in chunks or as queue jobs."""

from . import run
from . import result
from . import actions
from . import chunk
from . import chunk_lines
from . import jobs
from . import nightly
from . import ir_cron
