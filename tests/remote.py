"""A record of each of our models, five kinds of user, and their remote calls."""

import base64
from contextlib import contextmanager
from datetime import timedelta

from odoo import fields
from odoo.tests import HttpCase, new_test_user
from odoo.tools import mute_logger

from .common import MAINTAINER, BufferFixtures


class RemoteError(Exception):
    def __init__(self, data):
        self.kind = data["name"].rpartition(".")[2]
        self.debug = data["debug"]
        super().__init__(f"{self.kind}: {data['message']}")


class RemoteCase(BufferFixtures, HttpCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.set_up_warehouse()
        cls.other = cls.env["res.company"].create({"name": "Other"})
        manager = "ddmrp.group_ddmrp_manager"
        cls.users = {
            "portal": new_test_user(cls.env, "portal_user", "base.group_portal"),
            "worker": new_test_user(cls.env, "worker", "stock.group_stock_user"),
            "maintainer": cls.maintainer,
            "manager": new_test_user(cls.env, "manager", manager),
            "outsider": new_test_user(
                cls.env, "outsider", MAINTAINER, company_id=cls.other.id
            ),
        }
        cls.buffer = cls.sized_buffer(publish_estimates=True)
        cls.buffer._cron_forecast()
        cls.result = cls.buffer.forecast_result_id
        cls.day = fields.Date.today() - timedelta(days=900)
        cls.dates = {"date_from": cls.day, "date_to": cls.day, "reason": "Fair"}

    @classmethod
    def make(cls, name, /, user=None, **values):
        model = cls.env[name if name in cls.env else f"ddmrp.forecast.{name}"]
        return model.with_user(user or cls.env.user).create(values)

    @classmethod
    def make_upload(cls, user, item="Widget", filename="sales.csv"):
        item = item.replace('"', '""')
        rows = "".join(f'"{item}",2020-01-{day},5\n' for day in range(13, 20))
        content = base64.b64encode(f"item,date,quantity\n{rows}".encode())
        return cls.make("ddmrp.demand.wizard", user, file=content, filename=filename)

    def log_in(self, role):
        login = self.users[role].login
        self.authenticate(login, login + "x" * (8 - len(login)))

    def call(self, model, method, *args, **context):
        params = {
            "model": model,
            "method": method,
            "args": args,
            "kwargs": {"context": context},
        }
        with mute_logger("odoo.http", "odoo.sql_db", "odoo.models"):
            reply = self.url_open(
                "/web/dataset/call_kw", json={"params": params}, timeout=120
            ).json()
        if "error" in reply:
            raise RemoteError(reply["error"]["data"])
        return reply.get("result")

    @contextmanager
    def undone(self):
        with self.env.cr.savepoint() as savepoint:
            yield
            savepoint.rollback()

    def assert_refused(self, model, method, *args, **context):
        with (
            self.subTest(model=model, method=method, args=args),
            self.undone(),
            self.assertRaisesRegex(RemoteError, "^AccessError"),
        ):
            self.call(model, method, *args, **context)
