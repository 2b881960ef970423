"""Convert the units that a demand file names to each product's own unit."""

from collections import defaultdict

from odoo import api, models

from ...engine.history.demand_files.units import unit_key, unit_size

SMALLEST = {
    "piece": "uom.product_uom_unit",
    "gram": "uom.product_uom_gram",
    "millilitre": "uom.product_uom_milliliter",
    "millimetre": "uom.product_uom_millimeter",
}


class Units:
    """Odoo's units by name, in English and in the user's language."""

    def __init__(self, env: api.Environment) -> None:
        self.env, self.none = env, env["uom.uom"]
        self.named: dict[str, models.Model] = defaultdict(self.none.browse)
        units = self.none.with_context(active_test=False).search([])
        for lang in {env.lang or "en_US", "en_US"}:
            for unit in units.with_context(lang=lang):
                self.named[unit_key(unit.name)] |= unit

    def size(self, name: str, product: models.Model) -> float:
        """Return how many of the product's units one ``name`` holds, or 0 if unknown.

        A box differs from one product to the next, so the product's own units go first.
        """
        own, count = product.uom_id or self._smallest("piece"), 1.0
        named = self.named[unit_key(name)]
        found = (named & own) or (named & product.uom_ids) or named
        if not found and (known := unit_size(name)):
            found, count = self._smallest(known[0]), known[1]
        sizes = {
            float(unit._compute_quantity(count, own, round=False))
            for unit in found
            if own and unit._has_common_reference(own)
        }
        return sizes.pop() if len(sizes) == 1 else 0.0

    def _smallest(self, kind: str) -> models.Model:
        return self.env.ref(SMALLEST[kind], raise_if_not_found=False) or self.none
