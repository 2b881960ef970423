"""The words for quantities, periods, totals and months, in the languages that are read."""

import re
import unicodedata
from functools import cache

from .grid import Cell, text_of

QUANTITY_WORDS = {
    "en": "quantity quantities qty qnty",
    "fr": "quantité quantités qté",
    "de": "menge anzahl stückzahl absatzmenge verkaufsmenge",
    "es": "cantidad cant ctd",
    "it": "quantità qtà",
    "pt": "quantidade qtd qtde",
    "nl": "aantal hoeveelheid",
    "sv": "antal kvantitet",
    "da": "antal antall mængde mengde",
    "fi": "määrä",
    "pl": "ilość",
    "cs": "množství počet",
    "hu": "mennyiség",
    "ro": "cantitate",
    "tr": "miktar adet",
    "ru": "количество кол-во кількість",
    "el": "ποσότητα",
    "zh": "数量",
    "ja": "数量",
}
# The languages whose names of months and weekdays are read.
_LANGUAGES = (
    *sorted(QUANTITY_WORDS.keys() - {"zh", "ja"}),
    "en_GB",
    "de_AT",
    "nb",
    "sk",
    "uk",
)


def fold(cell: Cell) -> str:
    """Return the text in lower case and without accents."""
    text = text_of(cell).casefold()
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not unicodedata.combining(part))


def any_of(words: str) -> str:
    """Return a pattern for any of these words, to match against folded text."""
    return f"(?:{'|'.join(fold(words).replace('-', '').split())})"


DAY = any_of("day jour tag día giorno dag dzień den день")
WEEK = any_of(
    "week wk w cw kw woche kalenderwoche semaine sem s semana settimana vecka v uge "
    "uke viikko tydzień týden неделя"
)
MONTH = any_of(
    "month mois monat mes mese maand månad måned kuukausi miesiąc měsíc месяц"
)
QUARTER = any_of(
    "quarter qtr q quartal qrtl trimestre trim t kwartaal kvartal kwartał квартал"
)
YEAR = any_of("year année an jahr año anno jaar år vuosi rok год")
_TOTAL = any_of(
    "totals? totale totaux totaal totalt subtotal subtotale subtotaal sum summe summa "
    "suma somme soma gesamt gesamtsumme gesamtergebnis ergebnis zwischensumme "
    "insgesamt eindtotaal razem celkem összesen yhteensä ialt toplam итого всего "
    "σύνολο 合计 总计 合計 average avg moyenne durchschnitt promedio ytd"
)
# Odoo heads each group of a list with its name and its number of records.
COUNTED = re.compile(r"(.*) \(\d+\)")
# It also puts a product's code in front of its name, as in "[A] Axe".
CODED = re.compile(r"\[.+\] ")
_PLAIN_TOTAL = re.compile(
    f"(?:grand|sub|sous|gran)?{_TOTAL}(?:general|generale|geral|complessivo|of|all)?"
)
_WITH_TOTAL = re.compile(rf"^\W*(?:grand |sub\W?|sous\W)?{_TOTAL}\b|\b{_TOTAL}\W*$")


def squash(cell: Cell) -> str:
    """Return the letters and digits of a heading, without any unit in brackets.

    >>> squash("Quantité vendue (kg)")
    'quantitevendue'
    """
    return re.sub(r"(?<=.)[(\[].*?[)\]]|[\W_]", "", fold(cell)[:200])


def is_total(cell: Cell) -> bool:
    """Tell whether a cell says "total" and nothing more."""
    return bool(_PLAIN_TOTAL.fullmatch(squash(cell)))


def mentions_total(cell: Cell) -> bool:
    """Tell whether a cell begins or ends with "total", as "Total Care Shampoo" does too."""
    return bool(_WITH_TOTAL.search(fold(cell)))


@cache
def month_names() -> dict[str, int]:
    """Return the number of each month's name, unless languages disagree about it."""
    from babel.dates import get_month_names

    found: dict[str, set[int]] = {"mrz": {3}, "maerz": {3}, "fev": {2}, "aou": {8}}
    for language in _LANGUAGES:
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for month, name in get_month_names(width, context, language).items():
                    found.setdefault(squash(name), set()).add(month)
    return {name: min(months) for name, months in found.items() if len(months) == 1}


@cache
def filler_words() -> set[str]:
    """Return the words that add nothing to a date: weekdays, "of", "th" and the like."""
    from babel.dates import get_day_names

    return {"st", "nd", "rd", "th", "er", "of", "de", "del", "r", "г"} | {
        squash(name)
        for language in _LANGUAGES
        for width in ("wide", "abbreviated")
        for name in get_day_names(width, locale=language).values()
    }
