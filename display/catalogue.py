"""Translates a finished sentence, by finding the template that it was made from.

A failure is raised far from its reader, and often by the engine, which knows no language.
Its text holds all that is needed to word it again: the fixed words name the template, and
what stands between them are the values. So a failure is stored as English text, and
``translate`` puts it into each reader's language. Nothing has to change where it is raised.

The templates are this add-on's own translated sentences. Those of the engine are listed in
``refusals.py``. A text that fits no template is left as it is, and so are the values in it,
apart from those with the names below.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from odoo import api
from odoo.tools.translate import code_translations

MODULE = "ddmrp_forecast"
ENGLISH = "en_US"
# A value with this name is a phrase of the catalogue, such as "The lead time".
SUBJECT = "subject"
# A value with this name is another failure.
CAUSE = "cause"
# Values with these names are numbers, and get the reader's separators.
NUMBERS = ("lowest", "highest", "number")
# A template with fewer fixed characters could fit a text by chance.
_LEAST_FIXED = 12
_PLACEHOLDER = re.compile(r"%(?:\((\w+)\))?[sdr]")


@cache
def _parse(template: str) -> tuple[list[str], list[str | None]]:
    """Return the fixed parts of ``template``, and the names of the values between them."""
    pieces = _PLACEHOLDER.split(template.replace("%%", "\0"))
    return [part.replace("\0", "%") for part in pieces[::2]], pieces[1::2]


def _values(template: str, text: str) -> list[str] | None:
    """Return the values that make ``text`` of ``template``, or None if there are none."""
    fixed, names = _parse(template)
    if not names:
        return [] if text == template else None
    if not (text.startswith(fixed[0]) and all(part in text for part in fixed)):
        return None
    found = re.fullmatch("(.*?)".join(map(re.escape, fixed)), text)
    return list(found.groups()) if found else None


def _fixed_length(template: str) -> int:
    return sum(map(len, _parse(template)[0]))


@dataclass(frozen=True)
class Catalogue:
    """Templates in one language, each with its counterpart in another.

    ``separators`` maps the marks in numbers in the same direction.

    >>> spanish = Catalogue(
    ...     {
    ...         "%(subject)s is more than %(highest)s.": "%(subject)s supera %(highest)s.",
    ...         "The cost": "El coste",
    ...     },
    ...     {",": ".", ".": ","},
    ... )
    >>> spanish.convert("The cost is more than 1,000.5.")
    'El coste supera 1.000,5.'
    >>> spanish.reversed().convert("El coste supera 1.000,5.")
    'The cost is more than 1,000.5.'
    """

    templates: Mapping[str, str]
    separators: Mapping[str, str]

    def reversed(self) -> "Catalogue":
        return Catalogue(
            {theirs: ours for ours, theirs in self.templates.items()},
            {theirs: ours for ours, theirs in self.separators.items()},
        )

    def convert(self, text: str) -> str:
        """Return ``text`` in the other language. A line that is not known stays as it is."""
        return "\n".join(map(self._line, text.split("\n")))

    def _line(self, text: str) -> str:
        fitting = [
            (template, values)
            for template, other in self.templates.items()
            if template.endswith((".", f"%({CAUSE})s"))
            and (values := _values(template, text)) is not None
            and max(_fixed_length(template), _fixed_length(other)) >= _LEAST_FIXED
        ]
        if not fitting:
            return text
        # A text with a cause in it may also fit the cause's template. The outer one is
        # known by its beginning. Otherwise the template with the most fixed words wins.
        template, values = max(
            fitting, key=lambda fit: (len(_parse(fit[0])[0][0]), _fixed_length(fit[0]))
        )
        other, names = self.templates[template], _parse(template)[1]
        if not names:
            return other
        words = tuple(map(self._value, names, values))
        try:
            return other % (dict(zip(names, words, strict=True)) if names[0] else words)
        except (KeyError, TypeError, ValueError):
            # A translator has changed the placeholders.
            return text

    def _value(self, name: str | None, value: str) -> str:
        if name == SUBJECT:
            return self.templates.get(value, value)
        if name == CAUSE:
            return self._line(value)
        if name in NUMBERS:
            return "".join(self.separators.get(mark, mark) for mark in value)
        return value


def _catalogue(env: api.Environment, code: str) -> Catalogue:
    """Return the catalogue from English into the language ``code``."""
    language = env["res.lang"]._get_data(code=code)
    return Catalogue(
        code_translations.get_python_translations(MODULE, code),
        {",": language.thousands_sep or "", ".": language.decimal_point or "."},
    )


def translate(env: api.Environment, text: str) -> str:
    """Return the English failure ``text`` in the language of ``env``."""
    code = env.lang or ENGLISH
    return text if code == ENGLISH else _catalogue(env, code).convert(text)


def english(env: api.Environment, text: str) -> str:
    """Return in English a failure ``text`` that is in the language of ``env``."""
    code = env.lang or ENGLISH
    return text if code == ENGLISH else _catalogue(env, code).reversed().convert(text)
