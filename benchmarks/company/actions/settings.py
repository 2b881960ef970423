"""Policies, categories and products, which the planner's manager looks after."""

from random import Random
from typing import Any

from ..company import Company
from ..promises import NOT_IGNORED, expect
from .register import action, has_buffer, is_forecast, is_selling
from .watching import BANNERS, attempt, picture

POLICIES: tuple[dict[str, Any], ...] = (
    {"approval": "review"},
    {"approval": "tolerance", "approval_tolerance": 0.05},
    {"approval": "auto"},
    {"service_target": 0.98, "holding_rate": 0.4, "cover_days": 10},
    {"review_days": 7},
)


def _set_policy(company: Company, category_id: int, values: dict[str, Any]) -> None:
    policies = company.as_manager("ddmrp.forecast.policy")
    if policy := policies.search([("categ_id", "=", category_id)]):
        policy.write(values)
    else:
        policies.create({"categ_id": category_id, **values})


@action(is_forecast, wide=True)
def change_policy(company: Company, key: str, random: Random) -> None:
    values, buffer = random.choice(POLICIES), company.buffer(key)
    _set_policy(company, company.products[key].categ_id.id, values)
    company.wait()
    for name, value in values.items():
        follows = name in (buffer.own_settings or ()) or buffer[name] == value
        expect(follows, NOT_IGNORED, f"{key} does not follow its policy's {name}.")


@action(is_forecast, wide=True)
def ask_for_review(company: Company, key: str, random: Random) -> None:
    """Let the company's results wait for review, and give one buffer a change."""
    _set_policy(company, False, random.choice(POLICIES[:2]))
    buffer = company.buffer(key)
    days = buffer.cover_days + 4
    buffer.write({"red_zone_method": "days_of_cover", "cover_days": days})
    buffer.run_forecast()


@action(has_buffer)
def delete_category(company: Company, key: str, random: Random) -> None:
    """Give a product a category with a policy, move it back, and delete the category."""
    product = company.products[key].with_user(company.manager)
    old = product.categ_id
    product.categ_id = new = old.create({"name": "Seasonal"})
    _set_policy(company, new.id, {"holding_rate": 0.3})
    product.categ_id = old
    new.unlink()
    company.wait()
    company.buffer(key).run_forecast()
    company.as_manager("ddmrp.forecast.policy").search([]).mapped("holding_rate")


@action(lambda c, key: is_selling(c, key) and c.items[key].supply == "buy")
def change_lead_time(company: Company, key: str, random: Random) -> None:
    buffer = company.buffer(key)
    before = picture(buffer)

    def change() -> None:
        for offer in company.products[key].with_user(company.manager).seller_ids:
            offer.delay += 3 if offer.delay < 12 else -3

    _answer, told = attempt(company, change)
    flagged = any(buffer[name] for name in BANNERS)
    changed = picture(buffer).schedule != before.schedule
    expect(changed or told or flagged, NOT_IGNORED, f"{key} ignores a new lead time.")


@action(has_buffer)
def change_cost(company: Company, key: str, random: Random) -> None:
    product = company.products[key].with_user(company.manager)
    product.standard_price *= random.choice((0.8, 1.25))


@action(lambda c, key: c.items[key].kept_by != "nothing", wide=True)
def archive_product(company: Company, key: str, random: Random) -> None:
    """Archive a product by mistake, and bring it back with whatever was archived with it."""
    product = company.products[key].with_user(company.manager)
    buffers, rules = product.buffer_ids, product.orderpoint_ids
    if attempt(company, lambda: product.write({"active": False}))[0]:
        product.write({"active": True})
        for records in (buffers, rules):
            records.filtered(lambda one: not one.active).action_unarchive()
