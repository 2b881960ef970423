"""What headers, totals and months are called in European languages."""

import re
import unicodedata
from functools import cache, lru_cache

from .grid import Cell, text_of

QUANTITY_WORDS = {
    "en": "quantity quantities qty qnty",
    "fr": "quantité quantités qté",
    "de": "menge anzahl stückzahl absatzmenge verkaufsmenge",
    "es": "cantidad",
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
}
_LANGUAGES = (*QUANTITY_WORDS, "en_GB", "de_AT", "nb", "sk", "uk")


def fold(cell: Cell) -> str:
    """Lower case without accents."""
    text = text_of(cell).casefold()
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text)
    return "".join(part for part in parts if not unicodedata.combining(part))


def _any(words: str) -> str:
    return f"(?:{'|'.join(fold(words).replace('-', '').split())})"


_ITEM = _any(
    "items? products? articles? materials? parts? produits? artikel produkt artículo "
    "producto articolo prodotto produto artigo vare vara tuote towar zboží položka "
    "termék cikk produs ürün товар номенклатура προϊόν productvariant"
)
_CODE = _any(
    "code id no nr n number num nummer numéro ref reference referencia referenz "
    "referentie riferimento código codice cod kod koodi szám internalreference "
    "defaultcode référenceinterne internereferenz referenciainterna код"
)
_NAME = _any(
    "name description désignation libellé bezeichnung nom nombre nome naam nazwa "
    "název descripción descrizione descrição omschrijving displayname наименование"
)
_OF = "(?:de|du|di|do|del|d)?"
_QUANTITY = _any(" ".join(QUANTITY_WORDS.values()))
_SOLD = _any(
    "demand sales sold units pieces pcs usage consumption volume shipped delivered "
    "demande ventes vendue?s? consommation absatz bedarf verbrauch stück verkaufte? "
    "demanda ventas vendidas? unidades consumo domanda vendite venduta vendas vraag "
    "verkoop afzet sprzedaż prodej försäljning salg myynti продажи"
)
_DATE = _any("date datum fecha data dato dátum päivämäärä pvm tarih дата ημερομηνία")
_PERIOD = _any("period période periodo zeitraum okres období период timestamp time ds")
DAY = _any("day jour tag día giorno dag dzień den день")
WEEK = _any(
    "week wk w cw kw woche kalenderwoche semaine sem s semana settimana vecka v uge "
    "uke viikko tydzień týden неделя"
)
MONTH = _any("month mois monat mes mese maand månad måned kuukausi miesiąc měsíc месяц")
QUARTER = _any(
    "quarter qtr q quartal qrtl trimestre trim t kwartaal kvartal kwartał квартал"
)
YEAR = _any("year année an jahr año anno jaar år vuosi rok год")
_TOTAL = _any(
    "totals? totale totaux totaal totalt subtotal subtotale subtotaal sum summe summa "
    "suma somme soma gesamt gesamtsumme gesamtergebnis ergebnis zwischensumme "
    "insgesamt eindtotaal razem celkem összesen yhteensä ialt toplam итого всего "
    "σύνολο average avg moyenne durchschnitt promedio ytd"
)
# For each role, the patterns of a whole header, the most telling first. "Reference"
# comes after "Product": in an export of stock moves it names the transfer.
_ROLES = {
    "item": (
        f"sku|артикул|(?:{_ITEM}|sku){_CODE}|{_CODE}{_OF}{_ITEM}u?|stockcode",
        _ITEM,
        f"{_ITEM}{_NAME}|{_NAME}{_OF}{_ITEM}",
        f"(?!(?:id|no|nr|n|number|num|nummer|numero)$){_CODE}|uniqueid",
        "barcode|ean|ean13|gtin|upc",
        _NAME,
    ),
    "date": (
        _DATE,
        f"{_DATE}.*|.*{_DATE}|{_PERIOD}|{DAY}",
        f"(?=..)(?:{YEAR})?(?:{WEEK}|{MONTH}|{QUARTER})"
        f"(?:{_CODE}|{YEAR}|of|start.*|end.*)?",
        YEAR,
    ),
    "quantity": (
        f"{_QUANTITY}|{_QUANTITY}{_SOLD}|{_SOLD}{_QUANTITY}|unitssold",
        f"{_QUANTITY}.*|.*{_QUANTITY}|{_SOLD}{{1,2}}",
    ),
}
_PATTERNS = {role: [re.compile(p) for p in ranks] for role, ranks in _ROLES.items()}
_PLAIN_TOTAL = re.compile(
    f"(?:grand|sub|sous|gran)?{_TOTAL}(?:general|generale|geral|complessivo|of|all)?"
)
_WITH_TOTAL = re.compile(rf"^\W*(?:grand |sub\W?|sous\W)?{_TOTAL}\b|\b{_TOTAL}\W*$")


def squash(cell: Cell) -> str:
    """The letters and digits of a header, without a unit in brackets."""
    return re.sub(r"(?<=.)[(\[].*?[)\]]|[\W_]", "", fold(cell)[:200])


@lru_cache(4096)
def rank(role: str, cell: Cell) -> int:
    """How surely a header names the items, dates or quantities; 0 if not at all."""
    text, patterns = squash(cell), _PATTERNS[role]
    fits = (len(patterns) - i for i, p in enumerate(patterns) if p.fullmatch(text))
    return next(fits, 0)


def roles(texts: list[str]) -> int:
    """How many of the three roles a row names."""
    return sum(any(rank(role, text) for text in texts) for role in _ROLES)


def is_quantity(cell: Cell) -> bool:
    return bool(_PATTERNS["quantity"][0].fullmatch(squash(cell)))


def is_total(cell: Cell) -> bool:
    return bool(_PLAIN_TOTAL.fullmatch(squash(cell)))


def mentions_total(cell: Cell) -> bool:
    """True of "Total tools" and "2024 total", but also of "Total Care Shampoo"."""
    return bool(_WITH_TOTAL.search(fold(cell)))


@cache
def month_names() -> dict[str, int]:
    """Folded names and abbreviations that mean the same month in every language."""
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
    """Words in a date that add nothing: weekdays, and the likes of "of" and "th"."""
    from babel.dates import get_day_names

    return {"st", "nd", "rd", "th", "er", "of", "de", "del", "r", "г"} | {
        squash(name)
        for language in _LANGUAGES
        for width in ("wide", "abbreviated")
        for name in get_day_names(width, locale=language).values()
    }
