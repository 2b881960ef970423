"""The engine's exceptions."""


class EngineError(ValueError):
    """Input that the engine cannot work with; the root of all its exceptions."""
