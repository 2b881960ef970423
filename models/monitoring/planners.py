"""Who is responsible for a buffer."""

from odoo import models

MAINTAINER = "ddmrp.group_stock_buffer_maintainer"


def responsible_planner(buffer: models.Model) -> models.Model:
    """Return the first user who can maintain this buffer.

    The order is: the buffer's planner, a policy's planner, the product's
    responsible, and any DDMRP manager.
    """
    company = buffer.company_id
    policies = buffer.env["ddmrp.forecast.policy"].browse(
        id_ for id_, _own in buffer._forecast_policies()[::-1]
    )
    candidates = (
        buffer.planner_id,
        *(policy.planner_id for policy in policies),
        buffer.product_id.with_company(company).responsible_id,
        *buffer.env.ref("ddmrp.group_ddmrp_manager").user_ids.sorted("id"),
    )
    able = (
        u
        for u in candidates
        if u.active and company in u.company_ids and u._has_group(MAINTAINER)
    )
    return next(able, buffer.env["res.users"])
