"""The engine's exceptions."""


class EngineError(ValueError):
    """The engine cannot work with its input. All its other exceptions derive from this.

    >>> isinstance(EngineError("The lead time is negative."), ValueError)
    True
    """
