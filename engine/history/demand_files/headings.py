"""Judge from its heading what a column holds: the items, the dates or the quantities.

Each role has a list of patterns, from the most to the least telling. A heading's rank is
given by the first pattern that it fits, so "SKU" goes before "Item name".
"""

import re
from functools import lru_cache

from .grid import Cell
from .words import (
    DAY,
    MONTH,
    QUANTITY_WORDS,
    QUARTER,
    WEEK,
    YEAR,
    any_of,
    fold,
    squash,
)

_NOUN = any_of(
    "items? products? articles? materials? parts? produits? artikel produkt artículo "
    "producto articolo prodotto produto artigo vare vara tuote towar zboží položka "
    "termék cikk produs ürün товар номенклатура материал προϊόν productvariant "
    "productservice materiale materiał materiaal goods 商品 产品 物料 品目"
)
_ITEM = f"{any_of('line stock inventory menu sold')}?{_NOUN}"
_SKU = f"{any_of('lineitem variant seller merchant m')}?sku"
_CODE = any_of(
    "code no nr n number num nummer numéro ref reference referencia referenz "
    "referentie riferimento código codice cod kod koodi szám internalreference "
    "defaultcode référenceinterne internereferenz referenciainterna код 编码 コード"
)
_NAME = any_of(
    "name description désignation libellé bezeichnung beschreibung nom nombre nome "
    "naam nazwa název descripción descrizione descrição omschrijving displayname "
    "fullname title desc details kurztext наименование 名称 名"
)
_OF = "(?:de|du|di|do|del|d|of|the)?"
_ROW_NUMBER = "(?:no|nr|n|number|num|nummer|numero)"
_QUANTITY = any_of(" ".join(QUANTITY_WORDS.values()))
_UNITS = any_of("units pieces pcs stück unidades unités pezzi stuks items")
_SOLD = any_of(
    "demand sales? sold usage consumption consumed issued? issues out outwards? "
    "demande ventes vendue?s? consommation sortie?s? absatz bedarf verbrauch abgang "
    "verkaufte? demanda ventas vendidas? consumo salidas? domanda vendite venduta "
    "vendas vraag verkoop verkocht afzet sprzedaż prodej försäljning salg myynti "
    "продажи расход 销量"
)
_SHIPPED = any_of(
    "shipped delivered dispatched fulfilled done geliefert liefer livrée entregada "
    "consegnata geleverd actual"
)
_ORDERED = any_of(
    "order ordered purchased invoiced? billed billing bestell bestellt auftrags "
    "commandée facturée pedida facturada ordinata besteld"
)
_DATE = any_of(
    "date datum fecha data dato dátum päivämäärä pvm tarih дата ημερομηνία 日期 日付"
)
_PERIOD = any_of(
    "period période periodo zeitraum okres období период timestamp time ds"
)
_BOOKED = any_of(
    "posting pstng posted physical transaction trans txn movement sales? invoice bill "
    "billing voucher receipt business effective buchungs buch rechnungs comptable "
    "comptabilisation facture vente contabilización contab contable registro factura "
    "venta registrazione fattura lançamento boekings factuur"
)
_PLACED = any_of(
    "order purchase ship shipping shipment delivery document doc bestell auftrags "
    "liefer beleg commande livraison pedido entrega ordine consegna"
)
_ROLES = {
    "item": (
        f"{_SKU}|артикул|{_ITEM}{_SKU}",
        f"(?:{_ITEM}|sku){_CODE}|{_CODE}{_OF}{_ITEM}u?|stockcode|matnr",
        f"(?:{_ITEM}|sku)id|id{_OF}{_ITEM}",
        _ITEM,
        f"{_ITEM}{_NAME}|{_NAME}{_OF}{_ITEM}",
        # In an export of stock moves, "Reference" names the transfer and not the item.
        f"(?!{_ROW_NUMBER}$){_CODE}|uniqueid",
        "barcode|ean|ean13|gtin|upc|asin|fnsku|plu",
        f"{_NAME}|particulars",
    ),
    "date": (
        f"{_DATE}(?:time)?",
        f"{_BOOKED}{_DATE}(?:time)?|{_DATE}{_OF}{_BOOKED}|budat",
        f"{_PLACED}{_DATE}|{_DATE}{_OF}{_PLACED}|created(?:at|on)?",
        f"{_DATE}.*|.*{_DATE}|{_PERIOD}|{DAY}",
        f"(?=..)(?:{YEAR})?(?:{WEEK}|{MONTH}|{QUARTER})"
        f"(?:{_CODE}|id|{YEAR}|of|start.*|end.*)?",
        YEAR,
    ),
    "quantity": (
        f"net(?:{_ITEM})?(?:{_QUANTITY}|{_UNITS}sold)",
        f"(?:total|line|base|{_ITEM})?{_QUANTITY}(?:{_SOLD}|inbase.*)?"
        f"|{_SOLD}{_QUANTITY}|(?:total)?{_UNITS}sold",
        f"(?:{_QUANTITY}|{_UNITS})(?:{_SHIPPED}|{_ORDERED})"
        f"|(?:{_SHIPPED}|{_ORDERED})(?:{_ITEM})?(?:{_QUANTITY}|{_UNITS})",
        f"{_QUANTITY}.*|.*{_QUANTITY}|(?!items$){_UNITS}",
        f"(?:{_SOLD}|{_SHIPPED}|{_UNITS}|volume){{1,2}}(?<!^items)",
    ),
}
_PATTERNS = {role: [re.compile(p) for p in ranks] for role, ranks in _ROLES.items()}
# From this rank on, a heading has a word for "item", and not just "code" or "name".
ITEM_WORD_RANK = 4
# The rank of a heading that says no more than "name" or "description".
NAME_RANK = 1

_PARTY = any_of(
    "customer client vendor supplier party buyer partner salesperson cashier employee "
    "user store shop branch warehouse location region country city currency category "
    "kunde lieferant lager cliente proveedor fournisseur magasin klant"
)
_MONEY = any_of(
    "price cost money revenue turnover untaxed subtotal netsales grosssales salesamount "
    "salesvalue paid prix montant preis umsatz betrag precio importe prezzo importo"
)
# A heading with one of these words never has the role, whatever else it says.
_NEVER = {
    "item": re.compile(f"^{_PARTY}(?!sku|{_NOUN})"),
    "date": re.compile(
        any_of("due expir birth cancel fällig échéance vencimiento scadenza")
    ),
    "quantity": re.compile(
        any_of(
            "onhand instock available balance remaining opening closing reserved "
            "backorder return refund cancel received inward countof average bestand "
            "restmenge zugang disponible"
        )
        + "|^count$"
        + f"|{_MONEY}|{_QUANTITY}(?:in$|per|to(?!tal))|^(?:in|free|open|min|max){_QUANTITY}"
    ),
}
_AGGREGATE = re.compile(
    r"^(?:sum of|summe von|somme de|suma de|soma de|somma di|som van) "
)
_PATH = re.compile(r"/|:| - |(?<=\w{3})\.(?=\w{3})")
_UNIT = re.compile(
    any_of(
        "units? uom um unitofmeasure(?:code)? unitofentry baseunit(?:ofmeasure)? eun bun "
        "me bme eme einheit mengeneinheit unité udm unidad unità eenheid"
    )
)
_RETURNED = any_of(
    "returns? returned refunds? refunded retouren? retourniert rückgaben? retours "
    "retournée?s? devoluci[oó]n devoluciones devuelt[ao]s? res[oi] devolvida zwroty? "
    "возвраты?"
)
_RETURNS = re.compile(
    f"(?:total|sales|customer|is)?(?:{_QUANTITY}|{_UNITS})?(?:de|of)?{_RETURNED}"
    f"(?:{_ITEM})?(?:{_QUANTITY}|{_UNITS})?"
)
_CALENDAR = re.compile(
    f"(?=..)(?:{YEAR}|{MONTH}|{WEEK}|{DAY}|{QUARTER}|period|week{DAY}|dayof(?:week|month|year)"
    f"|weekofyear|{any_of('hour time wochentag stunde uhrzeit heure hora ora')})"
    f"(?:{_ROW_NUMBER}|name)?"
)
_REMARK = re.compile(any_of("remarks? notes? comments? bemerkung commentaire"))


@lru_cache(4096)
def spellings(heading: Cell) -> tuple[str, ...]:
    """Return the heading's letters and digits, with less and less of its path in front.

    >>> spellings("Order Lines/Product"), spellings("Sum of Sales[Quantity]")
    (('orderlinesproduct', 'product'), ('salesquantity', 'quantity'))
    """
    text = _AGGREGATE.sub("", fold(heading)[:200])
    table = re.fullmatch(r"(.*\S)\[(.+)\]", text)
    parts = list(table.groups()) if table else _PATH.split(text)
    return tuple(squash(" ".join(parts[start:])) for start in range(len(parts)))


@lru_cache(4096)
def rank(role: str, heading: Cell) -> int:
    """Tell how surely a heading names the "item", "date" or "quantity". 0 is not at all.

    >>> rank("quantity", "Qty sold") > rank("quantity", "Qty on hand") == 0
    True
    """
    texts, patterns = spellings(heading), _PATTERNS[role]
    if _NEVER[role].search(texts[0]):
        return 0
    fits = (
        len(patterns) - index
        for index, pattern in enumerate(patterns)
        if any(map(pattern.fullmatch, texts))
    )
    return next(fits, 0)


def roles(texts: list[str]) -> int:
    """Count how many of the three roles a row names."""
    return sum(any(rank(role, text) for text in texts) for role in _ROLES)


def is_called(pattern: str | re.Pattern[str], heading: Cell) -> bool:
    """Tell whether a heading fits a pattern, with or without its path."""
    return any(re.fullmatch(pattern, text) for text in spellings(heading))


def is_quantity(heading: Cell) -> bool:
    return bool(_PATTERNS["quantity"][1].fullmatch(squash(heading)))


def names_calendar_or_remark(heading: Cell) -> bool:
    """Tell whether a column holds a part of the date, or free text."""
    return is_called(_CALENDAR, heading) or is_called(_REMARK, heading)


def names_description(heading: Cell) -> bool:
    return is_called(
        "descri.*|designation|bezeichnung|beschreibung|omschrijving", heading
    )


def names_returns(heading: Cell) -> bool:
    """Tell whether a column holds what came back.

    >>> [names_returns(text) for text in ("Qty Returned", "Returns ($)", "Return Date")]
    [True, False, False]
    """
    return is_called(_RETURNS, heading) and not names_currency(heading)


def names_currency(heading: Cell) -> bool:
    words = r"[$€£%]|\b(?:usd|eur|gbp|dollars?|euros?|amount|value)\b"
    return bool(re.search(words, fold(heading)))


def names_key(heading: Cell) -> bool:
    """Tell whether a column's numbers are labels, which cannot be added up.

    >>> [names_key(text) for text in ("store_id", "StoreKey", "Liquid", "Turkey")]
    [True, True, False, False]
    """
    last = re.search(
        r"(?:(?<![^\W_])(?i:id|key)|(?<=[a-z])(?:I[Dd]|Key))$", str(heading)
    )
    return bool(last) or is_called("transaction|invoice|ticket", heading)


def hints_at_count(heading: Cell) -> bool:
    """Tell whether a heading such as "Bottles Sold" or "item_cnt" may count goods."""
    words = r"(?<![a-z])(?:sold|cnt|count|orders|demand|shipped)(?![a-z])"
    return bool(re.search(words, fold(heading)))


def is_item_key(heading: Cell) -> bool:
    return bool(re.match(f"{_NOUN}(?:key|sk)$", squash(heading)))


def names_count(heading: Cell) -> bool:
    """Tell whether a heading has a word for a quantity or for units."""
    return bool(re.search(f"{_QUANTITY}|{_UNITS}", fold(heading)))


def is_net(heading: Cell) -> bool:
    """Tell whether the returns are already taken off a column of quantities."""
    return bool(re.search(f"(?<![a-z])net|{_RETURNED}", fold(heading)))


def names_money(heading: Cell) -> bool:
    return bool(re.search(f"{_MONEY}|discount", squash(heading)))


def names_shipment(heading: Cell) -> bool:
    return bool(re.search(_SHIPPED, spellings(heading)[0]))


def names_unit(heading: Cell) -> bool:
    return is_called(_UNIT, heading)


def rules_out(role: str, heading: Cell) -> bool:
    """Tell whether a heading rules a role out, as "Due date" and "Customer" do."""
    texts = spellings(heading)
    party = role == "item" and not rank(role, heading) and re.match(_PARTY, texts[-1])
    return bool(party or _NEVER[role].search(texts[0]))


def mentions_item(text: str) -> bool:
    """Tell whether a title has a word for "item", as "Sales by Product" has."""
    return bool(re.search(rf"\b{_NOUN}\b", fold(text).replace("_", " ")))
