"""The words about a buffer's history."""

from typing import Any

FINDINGS: dict[str, Any] = {}
ADVICE: dict[str, Any] = {}
