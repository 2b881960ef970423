"""What a search for related buffers found, in sentences."""

from ..engine.analysis.related import LEAST_PERIODS, Suggestion
from .sentences import Writer, percent


def summary(writer: Writer, found: Suggestion, examined: int, others: int) -> str:
    """Describe a search among ``examined`` of the company's ``others`` buffers."""
    env = writer.env
    if not found.held_out:
        return str(
            env._(
                "The search needs %(needed)s of history, and this buffer has %(known)s.",
                needed=writer.span(LEAST_PERIODS),
                known=writer.span(found.periods),
            )
        )
    if found.chosen:
        outcome = env._(
            "Demand on the buffers below runs ahead of this one's. With them, the forecast's "
            "error would have been %(gain)s smaller over the last %(span)s.",
            gain=percent(env, found.gain),
            span=writer.span(found.held_out),
        )
    else:
        outcome = env._(
            "No other buffer would improve this forecast by more than chance, so there is "
            "nothing to change."
        )
    scope = env._("Buffers examined: %s.", examined)
    if examined < others:
        scope = env._(
            "Of %(others)s other buffers, the %(examined)s closest in product, category and "
            "warehouse were examined.",
            others=others,
            examined=examined,
        )
    return f"{outcome}\n{scope}"
