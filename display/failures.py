"""Failures, which are stored as a code with values and worded for each reader.

The stored text is JSON: ``{"code": ..., "values": ...}``. The errors of Odoo and of other
add-ons are stored as plain text, as all failures were up to release 2.

The engine raises ``EngineError(Refusal.NEGATIVE_BUDGET, number=budget)``, with the sentence in
``engine/common/errors.py`` and a check's subject in ``refusals.py``. The Odoo side raises
``UserError(failure(env, code, **values))``, with the sentence in this file. Formatting a
failure into other text drops its code, so pass it as a value, or to ``joined``. Codes and
the names of their values are stored, so never rename them.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from odoo import api
from odoo.tools import LazyTranslate
from odoo.tools.translate import get_translation

from ..engine.common.errors import Refusal

_lt = LazyTranslate(__name__)

ENGLISH = "en_US"
# The code of several failures in one. Each of its values is a line.
SEVERAL = "several"
# Values with these names are numbers, and get the reader's separators.
NUMBERS = ("lowest", "highest", "number")

FAILURES = {
    "long_lead_time": _lt("The lead time can be at most %s days."),
    "circle_of_products": _lt(
        "The bills of materials go round in a circle: %s. Remove one of these "
        "products from a bill."
    ),
    "changed_since_forecast": _lt(
        "It has changed since this forecast was made. Run it again."
    ),
    "moved_since_held": _lt(
        "A cost or setting has changed, and the new zones with it. "
        "Look at them again under To Review."
    ),
    "interrupted": _lt("The forecast was interrupted %s times."),
    "paused": _lt(
        "The forecast was interrupted %(count)s times. Nightly runs skip it "
        "for %(days)s days, or until you change its settings."
    ),
    "kept_busy": _lt("Other work kept changing or locking this buffer."),
    "starter_gone": _lt("The person or the wizard that started this run is gone."),
    "outcome_interrupted": _lt(
        "Putting the outcome together was interrupted too often."
    ),
    "outcome_failed": _lt("The outcome could not be put together: %(cause)s"),
    "cancelled": _lt("Cancelled by %s."),
    "changed_since_advice": _lt(
        "The product or its buffers have changed since the advice. "
        "Go back, and see the advice again."
    ),
    "shared_route": _lt(
        "The route “%s” supplies it to order, and other products, variants or "
        "warehouses rely on that route too. Tick them all, or change the route first."
    ),
    "no_profile": _lt("Create a buffer profile of the type %s first."),
    "may_not_archive_rules": _lt(
        "The reordering rules must be archived, which only an Inventory "
        "Administrator can do."
    ),
}
# The English sentence of every code, the engine's included.
TEMPLATES = {refusal.name.lower(): refusal.value for refusal in Refusal} | {
    code: sentence._source for code, sentence in FAILURES.items()
}


class Failure(str):
    """A failure in one reader's words. ``data`` holds its code and values."""

    data: Any


def failure(env: api.Environment, code: str, /, **values: object) -> Failure:
    """Return a failure, to be written to a ``FailureText`` or raised in a ``UserError``."""
    kept = {name: _data(value) for name, value in values.items()}
    return _worded(env, {"code": code, "values": kept})


def joined(env: api.Environment, failures: Iterable[str]) -> Failure:
    """Return several failures as one, with a line for each."""
    return failure(env, SEVERAL, **{str(n): one for n, one in enumerate(failures)})


def stored(text: str) -> str:
    """Return what to store for a failure, or for plain text."""
    return json.dumps(text.data) if isinstance(text, Failure) else text


def translate(env: api.Environment, text: str) -> str:
    """Return the stored ``text`` in the language of ``env``.

    Plain text stays as it is, unless it is word for word one of our sentences.
    """
    if text.startswith('{"code"'):
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            return _worded(env, json.loads(text))
    return _phrase(env, text) if text in TEMPLATES.values() else text


def _data(value: object) -> Any:
    return value.data if isinstance(value, Failure) else str(value)


def _worded(env: api.Environment, data: Any) -> Failure:
    if not isinstance(data, dict):
        text = data
    elif data["code"] == SEVERAL:
        text = "\n".join(_worded(env, one) for one in data["values"].values())
    else:
        template = TEMPLATES[data["code"]]
        words = {name: _value(env, name, v) for name, v in data["values"].items()}
        # A sentence with a single value need not name it.
        text = _phrase(env, template, words if "%(" in template else (*words.values(),))
    worded = Failure(text)
    worded.data = data
    return worded


def _value(env: api.Environment, name: str, value: Any) -> str:
    if name == "subject":
        return _phrase(env, value)
    if name in NUMBERS and env.lang:
        language = env["res.lang"]._get_data(code=env.lang)
        marks = {",": language.thousands_sep or "", ".": language.decimal_point or "."}
        return "".join(marks.get(mark, mark) for mark in value)
    return _worded(env, value)


def _phrase(env: api.Environment, english: str, values: Any = ()) -> str:
    return str(get_translation("ddmrp_forecast", env.lang or ENGLISH, english, values))
