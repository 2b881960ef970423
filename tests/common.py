import os
from datetime import date, datetime, time, timedelta
from unittest.mock import patch

import numpy as np
from freezegun import freeze_time

from odoo import Command, fields
from odoo.tests import Form, TransactionCase, new_test_user
from odoo.tools import mute_logger

MAINTAINER = "ddmrp.group_stock_buffer_maintainer"


class JobsAtOnce:
    """For tests that expect an ADU as soon as ``ddmrp``'s scheduled action has run.

    ``ddmrp_cron_actions_as_job`` only queues that work, unless it is told not to delay.
    """

    @classmethod
    def setUpClass(cls):
        cls.enterClassContext(patch.dict(os.environ, QUEUE_JOB__NO_DELAY="1"))
        cls.enterClassContext(mute_logger("odoo.addons.queue_job.utils"))
        super().setUpClass()


class BufferFixtures:
    """A warehouse, and short ways to make buffers and their demand."""

    @classmethod
    def set_up_warehouse(cls):
        cls.env = cls.env(context={**cls.env.context, "tracking_disable": True})
        # ddmrp_exclude_moves_adu_calc searches twice for each buffer's domain.
        cls.domain_queries = 2 * ("exclude_from_adu" in cls.env["stock.move"]._fields)
        cls.company = cls.env.company
        cls.warehouse = cls.env.ref("stock.warehouse0")
        cls.warehouse.calendar_id = False
        cls.stock = cls.warehouse.lot_stock_id
        cls.customers = cls.env.ref("stock.stock_location_customers")
        cls.vendors = cls.env.ref("stock.stock_location_suppliers")
        cls.vendor = cls.env["res.partner"].create({"name": "Vendor"})
        cls.auto = cls.env.ref("ddmrp_forecast.adu_method_auto")
        cls.fixed = cls.env.ref("ddmrp.adu_calculation_method_fixed")
        cls.past = cls.env.ref("ddmrp.adu_calculation_method_past_120")
        cls.profile = cls.make_profile("replenish")
        cls.maintainer = new_test_user(cls.env, "maintainer", groups=MAINTAINER)

    @classmethod
    def make_profile(cls, replenish_method, item_type="purchased"):
        half = {"name": "Half", "factor": 0.5}
        lead_time = cls.env["stock.buffer.profile.lead.time"].create(half)
        variability = cls.env["stock.buffer.profile.variability"].create(half)
        return cls.env["stock.buffer.profile"].create(
            {
                "replenish_method": replenish_method,
                "item_type": item_type,
                "lead_time_id": lead_time.id,
                "variability_id": variability.id,
            }
        )

    @classmethod
    def make_product(cls, name="Widget", lead_time=10, cost=10, price=25, **values):
        seller = {"partner_id": cls.vendor.id, "delay": lead_time, "company_id": False}
        return cls.env["product.product"].create(
            {
                "name": name,
                "is_storable": True,
                "standard_price": cost,
                "list_price": price,
                "seller_ids": [Command.create(seller)],
                **values,
            }
        )

    @classmethod
    def make_buffer(cls, product=None, warehouse=None, **values):
        warehouse = warehouse or cls.warehouse
        return cls.env["stock.buffer"].create(
            {
                "product_id": (product or cls.make_product()).id,
                "company_id": warehouse.company_id.id,
                "warehouse_id": warehouse.id,
                "location_id": warehouse.lot_stock_id.id,
                "buffer_profile_id": cls.profile.id,
                "adu_calculation_method": cls.auto.id,
                **values,
            }
        )

    @classmethod
    def days_ago(cls, days):
        return datetime.combine(fields.Date.today() - timedelta(days=days), time(12))

    @classmethod
    def move_values(cls, buffer, quantity, **values):
        return {
            "product_id": buffer.product_id.id,
            "product_uom_qty": quantity,
            "company_id": buffer.company_id.id,
            "location_id": buffer.location_id.id,
            "location_dest_id": cls.customers.id,
            **values,
        }

    @classmethod
    def finish(cls, moves, when):
        """Validate ``moves`` as a warehouse worker would, and date them ``when``."""
        moves._action_confirm(merge=False)
        for move in moves:
            move.write({"quantity": move.product_uom_qty, "picked": True})
        moves._action_done()
        moves.date = when
        return moves

    @classmethod
    def move(cls, buffer, quantity, when=None, **values):
        move = cls.env["stock.move"].create(cls.move_values(buffer, quantity, **values))
        return cls.finish(move, when or cls.days_ago(1))

    @classmethod
    def add_demand(cls, buffer, daily):
        """Ship ``daily``, which ends yesterday: one real move, copied for each day."""
        model = cls.move(buffer, 1)
        cls.env.flush_all()
        days = [
            (cls.days_ago(len(daily) - n), float(q)) for n, q in enumerate(daily) if q
        ]
        cls.env.cr.execute(
            """INSERT INTO stock_move (company_id, product_id, product_uom, location_id,
                   location_dest_id, procure_method, state, date, product_uom_qty,
                   product_qty, quantity, quantity_product_uom)
               SELECT company_id, product_id, product_uom, location_id, location_dest_id,
                   procure_method, state, day, qty, qty, qty, qty
               FROM stock_move, unnest(%s::timestamp[], %s::float8[]) AS days(day, qty)
               WHERE id = %s""",
            [[day for day, _ in days], [qty for _, qty in days], model.id],
        )
        model.move_line_ids.quantity = 0
        return buffer

    @classmethod
    def set_on_hand(cls, buffer, quantity):
        quants = cls.env["stock.quant"]
        on_hand = buffer.product_id.with_context(location=buffer.location_id.id)
        quants._update_available_quantity(
            buffer.product_id, buffer.location_id, quantity - on_hand.qty_available
        )
        buffer.product_id.invalidate_recordset()
        buffer.refresh_buffer()

    @staticmethod
    def noisy(days=365, mean=10, seed=1):
        """Generated whole-unit demand, varying more than Poisson's would."""
        return np.random.default_rng(seed).negative_binomial(4, 4 / (4 + mean), days)

    @classmethod
    def sized_buffer(cls, name="Widget", **values):
        """An opted-in buffer with a year of noisy demand, not yet forecast."""
        values.setdefault("red_zone_method", "expected_cost")
        values.setdefault("product", None)
        values["product"] = values["product"] or cls.make_product(name)
        return cls.add_demand(cls.make_buffer(**values), cls.noisy())

    @staticmethod
    def figures(buffer):
        names = ["adu", "red_zone_qty", "yellow_zone_qty", "green_zone_qty"]
        return [buffer[name] for name in [*names, "order_spike_threshold"]]


class BufferCase(BufferFixtures, TransactionCase):
    # A Wednesday, and the 3rd of a month.
    TODAY = date(2026, 6, 3)

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.startClassPatcher(freeze_time(datetime.combine(cls.TODAY, time(9))))
        cls.set_up_warehouse()

    def open_wizard(self, model, buffers, **values):
        """Open a wizard on ``buffers`` as the maintainer, fill in ``values``, and save."""
        context = {"active_model": "stock.buffer", "active_ids": buffers.ids}
        form = Form(self.env[model].with_user(self.maintainer).with_context(**context))
        for name, value in values.items():
            form[name] = value
        return form.save()

    def run_in_background(self, cron="ddmrp_forecast.ir_cron_runs"):
        with self.enter_registry_test_mode():
            self.env.ref(cron).method_direct_trigger()
        self.env.invalidate_all()

    def history(self, buffer):
        """The buffer's days with demand, as a dictionary by date."""
        history = buffer._forecast_history()[buffer.id]
        days = enumerate(history.daily)
        return {history.start + timedelta(days=n): qty for n, qty in days if qty}

    def total(self, buffer):
        return sum(self.history(buffer).values())
