"""Whether a figure is near enough to another to count as the same."""


def within(new: float, old: float, band: float) -> bool:
    return abs(new - old) <= band * abs(old) + 1e-3
