"""What exports call their kinds of row, such as a sale, a return or a goods receipt."""

import re
from enum import Enum, auto
from functools import lru_cache

from .grid import Cell
from .words import any_of, fold, squash


class Meaning(Enum):
    """What one cell says about its row."""

    SILENT = auto()  # It says nothing either way.
    UNKNOWN = auto()  # It names a kind of row that we do not know.
    DEMAND = auto()
    # One sale may appear once for each of these three stages.
    ORDER = auto()
    DELIVERY = auto()
    INVOICE = auto()
    RETURN = auto()
    OTHER = auto()  # It is probably not demand, like a receipt or a transfer.
    VOID = auto()  # It never happened, like a cancelled order or a quotation.


STAGES = (Meaning.ORDER, Meaning.DELIVERY, Meaning.INVOICE)

_TYPE = any_of("type kind art typ tipo soort rodzaj тип вид")
_EVENT = any_of(
    "movement mvmt mvt move entry transaction trans txn voucher vch document doc event "
    "operation picking receipt sale billing bewegungs? buchungs posten beleg vorgangs "
    "faktura mouvement écriture opération movimiento movimento documento operación "
    "transacción mutatie boekings операции документа движения"
)
# These headings always tell kinds of row.
TYPE_HEADING = re.compile(
    f"{_EVENT}{_TYPE}|{_TYPE}(?:de|d|di|of)?{_EVENT}|mvt|mvtype|mvtyp|bwart|bwa|tmv|cmv"
    "|clasedemovimiento|codemouvement|causale|transtype"
)
# These may. "Reference" is the kind of a stock transaction in Dynamics.
POSSIBLE_HEADING = re.compile(
    f"(?:order|line|record)?{_TYPE}|{_EVENT}|reference|direction|inout|activity|action"
)
STATUS_HEADING = re.compile(
    f".*{any_of('status statut estado stato')}|{any_of('state état статус')}"
)
# A column such as "Cancelled at" or "Void" marks its row by being filled in.
VOID_HEADING = re.compile(
    f"(?:is)?{any_of('cancell?ed void voided deleted storniert annulée? anulado')}"
    "(?:at|on|date)?"
)
FROM_HEADING = re.compile(
    any_of("from sourcelocation locationid von de desde da van emplacementdorigine")
)
TO_HEADING = re.compile(
    any_of(
        "to (?:destination|intermediate|final)location locationdestid nach vers à hasta "
        "para naar emplacementdedestination"
    )
)
# Columns with these words describe something else, whatever their values look like.
UNRELATED_HEADING = re.compile(
    any_of(
        "pay tender customer product item category group name descr memo note tax "
        "account channel ship zahlung kunde artikel paiement pago"
    )
)


def _words(words: str) -> re.Pattern[str]:
    """Match any of these at the start of a word. An underscore stands for a space."""
    return re.compile(rf"\b{any_of(words).replace('_', ' ')}")


_VOID = (
    r"cancel void deleted draft quot estimate pro_?forma failed declined expired "
    r"rejected storniert entwurf angebot annul brouillon devis anulad borrador "
    r"presupuesto cotización bozza preventivo geannuleerd offerte rascunho отмен"
)
# The first pattern that a value fits decides, so "purchase return" is not a return.
_TYPES = {
    Meaning.VOID: _words(_VOID),
    Meaning.OTHER: _words(
        r"purchas vendor supplier bill\b bill_credit debit_note transfer tf\b adj "
        r"(?:goods|item|stock)_rec receipts?$(?<!sales_receipt)(?<!sale_receipt)"
        r"(?<!return_receipt)(?<!return_receipts) receipt_note receiv gr_ we_ inbound "
        r"incoming in$ (?:stock|goods)_in\b output inventory count stock_?take opening "
        r"scrap write_?off wast damage (?:stock_)?journal build a[io]$ "
        r"einkauf wareneingang eingang zugang umlagerung umbuchung inventur "
        r"istmeldung verschrott korrektur achat réception entrée inventaire "
        r"ajust rebut compra entrada recepción traspaso traslado acquist carico "
        r"trasferiment rettific inkoop ontvangst zakup przyjęcie приход поступ закуп"
    ),
    Meaning.RETURN: _words(
        r"return refund credit_?(?:memo|note) credit$ revers rma\b re_for sc$ retour "
        r"rückgabe rücksend rücklief gutschrift storno erstattung avoir rembourse "
        r"devolu abono reembolso nota_(?:de|di)_crédito res[oi]$ creditnota zwrot возврат"
    ),
    Meaning.ORDER: _words(
        r"(?:sales?_|customer_)?orders?$(?<!for_order)(?<!delivery_orders)"
        r"(?<!delivery_order) auftrag$(?<!für_auftrag) commande pedido ordine"
    ),
    Meaning.DELIVERY: _words(
        "deliver shipment fulfil dispatch despatch liefer livraison entrega albarán "
        "consegna levering"
    ),
    Meaning.INVOICE: _words("invoice rechnung factur fattur fatura faktur factuur"),
    Meaning.DEMAND: _words(
        r"sales?\b sold issue consum usage outbound outgoing outward out$ gi_ gd_ wa_ "
        r"go$ si$ verkauf verbrauch abgang ausgang warenausgang entnahme vente sortie "
        r"consommation venta salida vendit scarico venda saída verkoop verbruik "
        r"sprzedaż wydanie продаж расход реализ"
    ),
    Meaning.SILENT: _words("payment cash card online retail wholesale pos$ regular"),
}
_STATUSES = {
    Meaning.SILENT: _words("partial teilweise partiel parcial"),
    # A sale that was refunded in full has no second row that takes it back.
    Meaning.VOID: _words(f"{_VOID} refunded returned erstattet remboursé reembolsad"),
    # Odoo's states of a stock move that has not happened yet.
    Meaning.OTHER: _words("waiting available$ ready$ assigned$"),
}
_PLACES = {
    "customer": _words(r"customers?$ kunden$ clients?$ clientes$ clienti$ klanten$"),
    "production": _words(
        "production$(?<!pre_production)(?<!post_production) produktion$ producción$"
    ),
    "other": _words(
        "vendors$ suppliers$ inventory_adj scrap lieferanten$ fournisseurs$ proveedores$"
    ),
}
# SAP's goods issues to a customer, an order, a project or a cost centre. The next
# number reverses each of them.
_SAP_ISSUES = {201, 221, 231, 241, 251, 261, 281, 291, 543, 601, 633}
_SAP_RETURNS = {issue + 1 for issue in _SAP_ISSUES} | {451, 651, 653, 655, 657}
# The codes in the names of Odoo's documents, such as WH/OUT/00012.
_ODOO_CODES = {
    **dict.fromkeys(("OUT", "POS", "INV"), Meaning.DEMAND),
    **dict.fromkeys(("RET", "RINV"), Meaning.RETURN),
    **dict.fromkeys(("IN", "INT", "PICK", "PACK", "STOR", "QC", "BILL"), Meaning.OTHER),
}
_NO = {"", "0", "no", "n", "false", "nein", "non", "falsch", "faux", "falso"}


def _first_fit(patterns: dict[Meaning, re.Pattern[str]], value: Cell) -> Meaning | None:
    text = " ".join(re.findall(r"[^\W_]+", fold(value)[:200]))
    return next((key for key, words in patterns.items() if words.search(text)), None)


@lru_cache(4096)
def type_meaning(value: Cell) -> Meaning:
    """Interpret a type of transaction.

    >>> [type_meaning(text).name for text in ("Sales Receipt", "Item Receipt", "Xy")]
    ['DEMAND', 'OTHER', 'UNKNOWN']
    """
    if not squash(value):
        return Meaning.SILENT
    return _first_fit(_TYPES, value) or Meaning.UNKNOWN


def movement_meaning(value: Cell) -> Meaning:
    """Interpret a type of transaction that may be one of SAP's movement types."""
    if not re.fullmatch(r"[1-7]\d\d", text := fold(value)):
        return type_meaning(value)
    if int(text) in _SAP_ISSUES:
        return Meaning.DEMAND
    return Meaning.RETURN if int(text) in _SAP_RETURNS else Meaning.OTHER


def status_meaning(value: Cell) -> Meaning:
    return _first_fit(_STATUSES, value) or Meaning.SILENT


def is_ticked(value: Cell) -> bool:
    return squash(value) not in _NO


def place_meaning(value: Cell, is_destination: bool) -> Meaning:
    """Interpret the location that an Odoo stock move comes from or goes to."""
    text = " ".join(re.findall(r"[^\W_]+", fold(value)))
    place = next((key for key, words in _PLACES.items() if words.search(text)), None)
    if place is None:
        return Meaning.UNKNOWN if is_destination else Meaning.SILENT
    if is_destination:
        return Meaning.OTHER if place == "other" else Meaning.DEMAND
    return Meaning.RETURN if place == "customer" else Meaning.OTHER


def document_series(name: str) -> tuple[str, Meaning]:
    """Return the name of an Odoo document without its number, and what it means.

    >>> document_series("WH/OUT/00012")
    ('WH/OUT', <Meaning.DEMAND: 3>)
    """
    series = re.sub(r"(?:/\d[\d-]*)+$", "", name)
    if series == name:
        return re.sub(r"\d+", "", name), Meaning.UNKNOWN
    return series, _ODOO_CODES.get(series.rpartition("/")[2], Meaning.UNKNOWN)
