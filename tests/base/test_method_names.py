"""The private methods that we add to other add-ons' models cannot collide with theirs."""

import inspect

from odoo.tests import TransactionCase, tagged

from ..released.snapshots import ADDON, PACKAGE


@tagged("post_install", "-at_install")
class TestMethodNames(TransactionCase):
    def added(self, model):
        bases = [b for b in type(model).__mro__ if getattr(b, "pool", None) is None]
        ours = [base for base in bases if base.__module__.startswith(f"{PACKAGE}.")]
        theirs = {name for base in bases if base not in ours for name in vars(base)}
        return {
            name
            for base in ours
            for name, value in vars(base).items()
            if inspect.isfunction(value) and name[0] == "_" and name not in theirs
        }

    def test_they_say_whose_they_are(self):
        added = {
            (name, method)
            for name, model in self.env.items()
            if model._original_module != ADDON
            for method in self.added(model)
        }
        self.assertIn(("stock.buffer", "_forecast_inputs"), added)
        plain = [
            one for one in added if "forecast" not in one[1] and "ddmrp" not in one[1]
        ]
        # Scripts written for an earlier release call this one.
        self.assertEqual(plain, [("stock.buffer", "_measured_lateness")])
