"""The days that are off in a country or one of its regions, from the ``holidays`` library."""

import re
import warnings
from collections import Counter
from datetime import date
from functools import lru_cache
from typing import NamedTuple

# Odoo lists these countries' provinces and counties, and the library the regions above
# them. Each region is followed by Odoo's codes.
PARTS_OF_REGIONS = {
    "ES": {
        "AN": "AL CA CO GR H J MA SE",
        "AR": "HU TE Z",
        "AS": "O",
        "CB": "S",
        "CL": "AV BU LE P SA SG SO VA ZA",
        "CM": "AB CR CU GU TO",
        "CN": "GC TF",
        "CT": "B GI L T",
        "EX": "BA CC",
        "GA": "C LU OR PO",
        "IB": "PM",
        "MC": "MU",
        "MD": "M",
        "ML": "ME",
        "NC": "NA",
        "PV": "BI SS VI",
        "RI": "LO",
        "VC": "A CS V",
    },
    "GB": {
        "NIR": "D5 D7 D9 E3 E5 E7",
        "SCT": "A1 A5 A7 B1 B3 B9 C3 C9 F9 G1 G5 H1 I7 I9 J1 J3 J5 J7 J9 K1 K3 K5 K7 K9 L1 "
        "L2 L5 L7 M1 M3 M5 M7 M9 N1 N3 N5 N7 O7 O9 P1 P3 Q7 R1 R3 S9 T1 T5 T7 T9 U3 V7 W3 "
        "X1 X9",
    },
}
# The holidays of the other counties, since Wales has those of England.
OTHER_PARTS = {"GB": "ENG"}
# Besides the public holidays, some that no law names are off almost everywhere.
CATEGORIES = ("public", "de_facto")


class Holidays(NamedTuple):
    """A year's holidays by English name and date, and whether the library has them all."""

    days: tuple[tuple[str, date], ...]
    is_complete: bool


@lru_cache(maxsize=1)
def _countries() -> dict[str, list[str]]:
    import holidays

    return dict(holidays.list_supported_countries())


def is_known(country: str) -> bool:
    return country in _countries()


def regions(country: str) -> list[str]:
    """Return the library's codes of a country's regions. Its cities have names instead."""
    return [code for code in _countries().get(country, ()) if code == code.upper()]


@lru_cache(maxsize=256)
def region_of(country: str, code: str, name: str) -> str | None:
    """Return the library's code for one of Odoo's states, if it has one."""
    import holidays

    if not (known := regions(country)):
        return None
    for region, parts in PARTS_OF_REGIONS.get(country, {}).items():
        if code in parts.split():
            return region
    aliases = holidays.country_holidays(country).subdivisions_aliases
    # Odoo adds the country to some codes, and a language to others.
    bare = code.removeprefix(f"{country}-").split("-")[0]
    found = aliases.get(name), aliases.get(code), code, bare, bare.lstrip("0")
    return next((one for one in found if one in known), OTHER_PARTS.get(country))


@lru_cache(maxsize=2048)
def look_up(
    country: str, year: int, region: str | None = None, *, observed: bool = True
) -> Holidays:
    """Ask the library. With ``observed``, a holiday is also or only on the day it moves to.

    A remark such as "(observed)" is cut off, so that the name is the same every year.
    """
    import holidays

    offered = holidays.country_holidays(country).supported_categories
    with warnings.catch_warnings(record=True) as said:
        # The library warns of a year that lies outside its tables of moving feasts.
        warnings.simplefilter("always", UserWarning)
        found = holidays.country_holidays(
            country,
            subdiv=region,
            years=year,
            observed=observed,
            language="en_US",
            categories=[one for one in CATEGORIES if one in offered],
        )
    days = dict.fromkeys(
        (re.sub(r"\s*\(.*\)", "", name), day)
        for day in sorted(found)
        for name in found.get_list(day)
    )
    warned = any(one.category is UserWarning for one in said)
    return Holidays(tuple(days), bool(days) and not warned)


@lru_cache(maxsize=512)
def days_off(country: str, year: int, region: str | None) -> Holidays:
    """Return the holidays of a region. Without one, add those of most regions to the nation's."""
    own = look_up(country, year, region)
    if region:
        return own
    everywhere = [look_up(country, year, one).days for one in regions(country)]
    counts = Counter(holiday for days in everywhere for holiday in days)
    national = {day for _name, day in own.days}
    usual = [
        (name, day)
        for (name, day), count in counts.items()
        if 2 * count > len(everywhere) and day not in national
    ]
    return own._replace(days=tuple(sorted((*own.days, *usual), key=lambda one: one[1])))


def differs_by_region(country: str, year: int) -> bool:
    return len({look_up(country, year, one).days for one in regions(country)}) > 1
