"""The words about a buffer's supply."""

from typing import Any

FINDINGS: dict[str, Any] = {}
ADVICE: dict[str, Any] = {}
