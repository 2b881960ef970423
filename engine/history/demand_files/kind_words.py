"""What exports call their kinds of row, such as a sale, a return or a goods receipt."""

import re
from collections.abc import Sequence
from enum import IntEnum, auto
from functools import lru_cache

from .grid import Cell, text_of
from .words import any_of, fold, squash


class Meaning(IntEnum):
    """What one cell says about its row.

    Where cells disagree, the first of these decides: a cancelled sale is cancelled.
    """

    VOID = auto()  # It never happened, like a cancelled order or a quotation.
    OTHER = auto()  # It is probably not demand, like a receipt or a transfer.
    RETURN = auto()
    DEMAND = auto()
    # One sale may appear once for each of these three stages.
    ORDER = auto()
    DELIVERY = auto()
    INVOICE = auto()
    UNKNOWN = auto()  # It names a kind of row that we do not know.
    SILENT = auto()  # It says nothing either way.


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
    "|movement|mvmt|bewegung|mouvement|movimiento"
)
# These may. "Reference" is the kind of a stock transaction in Dynamics.
POSSIBLE_HEADING = re.compile(
    f"(?:order|line|record)?{_TYPE}|{_EVENT}|reference|direction|inout|io|activity|action"
    "|measure|metric|keyfigure|version|scenario"
)
BARE_TYPE = re.compile(f"{_TYPE}|direction|inout|io")
STATUS_HEADING = re.compile(
    f"(?!product).*{any_of('status statut estado stato')}|{any_of('state état статус')}"
)
# A column such as "Cancelled at" or "Void" marks its row by being filled in.
VOID_HEADING = re.compile(
    f"(?:is)?{any_of('cancell?ed void voided deleted storniert annulée? anulado')}"
    "(?:at|on|date)?|reasonforrejection|absagegrund"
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
_TYPES = (
    (Meaning.VOID, _words(_VOID)),
    # These name a way of selling, or a type of product.
    (
        Meaning.SILENT,
        _words(
            "(?:dine|eat|walk)_in take_?(?:away|out) non_inventory inventory_(?:item|part)"
        ),
    ),
    (Meaning.RETURN, _words("(?<!purchase_)return_rec")),
    (Meaning.DEMAND, _words("sales?_receipt")),
    (
        Meaning.OTHER,
        _words(
            r"purchas vendor supplier bill\b debit_note transfer tf\b adj receipt "
            r"receiv gr_ we_ inbound incoming inward ^in$ (?:stock|goods)_in\b output "
            r"inventory count$ counting stock_?take opening scrap write_?off wast "
            r"damage journal build a[io]$ einkauf wareneingang eingang zugang "
            r"umlagerung umbuchung inventur istmeldung verschrott korrektur achat "
            r"réception entrée inventaire ajust rebut compra entrada recepción "
            r"traspaso traslado acquist carico trasferiment rettific inkoop ontvangst "
            r"zakup przyjęcie приход поступ закуп "
            # A planning sheet has such rows beside the actual demand.
            r"forecast budget plan$ planned target prognose prévision previsión "
            r"^stock$ on_hand revenue$ value$ amount$ price$"
        ),
    ),
    (
        Meaning.RETURN,
        _words(
            r"return refund credit_?(?:memo|note) credit$ revers rma\b re_for sc$ "
            r"retour rückgabe rücksend rücklief gutschrift storno erstattung avoir "
            r"rembourse devolu abono reembolso nota_(?:de|di)_crédito res[oi]$ "
            r"creditnota zwrot возврат"
        ),
    ),
    (Meaning.DEMAND, _words("gi_ gd_ wa_")),
    (
        Meaning.DELIVERY,
        _words(
            "deliver shipment fulfil dispatch despatch liefer livraison entrega "
            "albarán consegna levering"
        ),
    ),
    (Meaning.ORDER, _words("orders?$ auftrag$ commande pedido ordine")),
    (Meaning.INVOICE, _words("invoice rechnung factur fattur fatura faktur factuur")),
    (
        Meaning.DEMAND,
        _words(
            r"sales?\b sold issue consum usage outbound outgoing outward out$ go$ si$ "
            r"actual demand ^units$ ^ist$ verkauf verbrauch abgang ausgang "
            r"warenausgang entnahme vente sortie consommation venta salida vendit "
            r"scarico venda saída verkoop verbruik sprzedaż wydanie продаж расход реализ"
        ),
    ),
    (
        Meaning.SILENT,
        _words("payment cash card online retail wholesale pos$ regular pick_?up"),
    ),
)
_STATUSES = (
    (Meaning.SILENT, _words(r"^not?\b partial teilweise partiel parcial")),
    # A sale that was refunded in full has no second row that takes it back.
    (Meaning.VOID, _words(f"{_VOID} refunded erstattet remboursé reembolsad")),
    # This may be the sale that came back, or a second row for its return.
    (Meaning.OTHER, _words("return retour devuelt")),
)
# Odoo's states of a stock move that has not happened yet.
_UNFINISHED = _words("new$ waiting available$ ready$ assigned$ confirmed$")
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
_YES = {"yes", "y", "x", "true", "returned", "ja", "oui", "si", "wahr", "vrai"}


def _spaced(value: Cell) -> str:
    """Return the words of a value in lower case. "CustomerReturns" is two words."""
    text = re.sub("(?<=[a-z])(?=[A-Z])", " ", text_of(value)[:200])
    return " ".join(re.findall(r"[^\W_]+", fold(text)))


def _first_fit(
    patterns: Sequence[tuple[Meaning, re.Pattern[str]]], value: Cell
) -> Meaning | None:
    text = _spaced(value)
    return next((meaning for meaning, words in patterns if words.search(text)), None)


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


def status_meaning(value: Cell, beside_done: bool) -> Meaning:
    """Interpret a status. "Ready" is unfinished only if other rows are "Done"."""
    if beside_done and _UNFINISHED.search(_spaced(value)):
        return Meaning.OTHER
    return _first_fit(_STATUSES, value) or Meaning.SILENT


def is_ticked(value: Cell) -> bool:
    return squash(value) not in _NO


def is_flag(value: Cell) -> bool:
    """Tell whether a cell says yes or no in words."""
    return squash(value) in (_YES | _NO) - {"", "0"}


def place_meaning(value: Cell, is_destination: bool) -> Meaning:
    """Interpret the location that an Odoo stock move comes from or goes to."""
    text = _spaced(value)
    place = next((key for key, words in _PLACES.items() if words.search(text)), None)
    if place is None:
        return Meaning.UNKNOWN if is_destination else Meaning.SILENT
    if is_destination:
        return Meaning.OTHER if place == "other" else Meaning.DEMAND
    return Meaning.RETURN if place == "customer" else Meaning.OTHER


def document_series(name: str) -> tuple[str, Meaning]:
    """Return the name of an Odoo document without its number, and what it means.

    >>> document_series("WH/OUT/00012")
    ('WH/OUT', <Meaning.DEMAND: 4>)
    """
    series = re.sub(r"(?:/\d[\d-]*)+$", "", name)
    if series == name:
        return re.sub(r"\d+", "", name), Meaning.UNKNOWN
    return series, _ODOO_CODES.get(series.rpartition("/")[2], Meaning.UNKNOWN)
