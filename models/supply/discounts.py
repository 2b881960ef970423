"""Discounts that stand on a line of their own, shared among the lines that they were for.

That is a loyalty reward, a discount on a whole order, or any service with a negative price.
A gift card, a wallet or a down payment also gives a negative line, but is a payment.
"""

import json

from odoo import models
from odoo.tools import SQL

PAYMENT_PROGRAMS = ("gift_card", "ewallet")

IS_DISCOUNT = """
    cut.price_subtotal < 0 AND (cut.product_id = ANY(%(known)s) OR (
        cut.price_unit < 0 AND cut.product_id IN (
            SELECT product.id FROM product_product product
              JOIN product_template template ON template.id = product.product_tmpl_id
             WHERE template.type = 'service')))
"""
# Whether the discount ``cut`` was for a product. Without a scope, it is for all of them.
COVERS = """
    (%(scopes)s::jsonb -> cut.product_id::text ? %(product)s::text) IS NOT FALSE
"""
CHEAPEST = """
    (cut.product_id <> ALL(%(cheapest)s) OR %(product)s = (
        SELECT lowest.product_id FROM %(table)s lowest
         WHERE lowest.order_id = head.id AND lowest.price_subtotal > 0 AND %(covered)s
      ORDER BY lowest.price_unit LIMIT 1))
"""
KEPT = """
    CASE WHEN head.id IN (SELECT order_id FROM %(table)s cut WHERE %(is_discount)s)
    THEN (SELECT GREATEST(1 + COALESCE(sum(cut.price_subtotal / (
                     SELECT sum(other.price_subtotal) FROM %(table)s other
                      WHERE other.order_id = head.id AND other.price_subtotal > 0
                        AND %(for_other)s)), 0), 0)
            FROM %(table)s cut
           WHERE cut.order_id = head.id AND %(is_discount)s AND %(for_line)s)
    ELSE 1 END
"""


class Discounts:
    """The products that stand for a company's discounts, and what each of them is for."""

    def __init__(self, company: models.Model) -> None:
        env = company.sudo().with_context(active_test=False).env
        self._known = payments = env["product.product"]
        self._cheapest: list[int] = []
        scopes = {}
        if "sale_discount_product_id" in company._fields:
            self._known |= company.sudo().sale_discount_product_id
        if "pos.config" in env:
            tills = env["pos.config"].search([("company_id", "=", company.id)])
            if "discount_product_id" in tills._fields:
                self._known |= tills.discount_product_id
            if "down_payment_product_id" in tills._fields:
                payments |= tills.down_payment_product_id
        if "loyalty.reward" in env:
            ours = [("company_id", "in", (False, *company.parent_ids.ids))]
            for reward in env["loyalty.reward"].search(ours):
                self._known |= (product := reward.discount_line_product_id)
                if (ids := _rewarded(reward)) is not None:
                    scopes[product.id] = dict.fromkeys(ids)
                kind = reward.reward_type, reward.discount_applicability
                if kind == ("discount", "cheapest"):
                    self._cheapest += product.ids
        self._scopes = json.dumps(scopes | {id_: {} for id_ in payments.ids})

    def kept(self, table: str) -> SQL:
        """Return the share of its value that ``line`` of the order ``head`` is left with."""
        lines = SQL.identifier(table)

        def covers(alias: str) -> SQL:
            product = SQL.identifier(alias, "product_id")
            return SQL(COVERS, scopes=self._scopes, product=product)

        def is_for(alias: str) -> SQL:
            cheapest = SQL(
                CHEAPEST,
                cheapest=self._cheapest,
                product=SQL.identifier(alias, "product_id"),
                table=lines,
                covered=covers("lowest"),
            )
            return SQL("%s AND %s", covers(alias), cheapest)

        return SQL(
            KEPT,
            table=lines,
            is_discount=SQL(IS_DISCOUNT, known=self._known.ids),
            for_line=is_for("line"),
            for_other=is_for("other"),
        )


def _rewarded(reward: models.Model) -> list[int] | None:
    """Return the ids of the products whose price a loyalty reward lowers. None is all."""
    if reward.program_type in PAYMENT_PROGRAMS:
        return []
    if reward.reward_type != "discount":
        # Free shipping has no such products.
        return list(reward.reward_product_ids.ids)
    domain = reward._get_discount_product_domain()
    if reward.discount_applicability == "order" or domain.is_true():
        return None
    return list(reward.env["product.product"].search(domain, order="id").ids)
