"""What a buffer's settings would have done on its own past demand."""

from .case import AduRule, ReplayCase
from .result import ReplayResult
from .run import replay

__all__ = ["AduRule", "ReplayCase", "ReplayResult", "replay"]
