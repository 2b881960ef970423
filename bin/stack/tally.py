"""The count of checks and tests. A skipped test counts as failed."""

from dataclasses import dataclass, field

Timing = tuple[float, str]  # The seconds, and the name of the test or part.


@dataclass(frozen=True)
class Tally:
    passed: int = 0
    failed: int = 0
    timings: tuple[Timing, ...] = field(default=(), compare=False)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.passed + other.passed,
            self.failed + other.failed,
            self.timings + other.timings,
        )

    def __str__(self) -> str:
        return f"{self.passed} passed, {self.failed} failed"
