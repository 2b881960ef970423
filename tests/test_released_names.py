"""Every released model, field, method, selection value, XML id and route is still there."""

from odoo.tests import TransactionCase, tagged

from .released import odoo_names, snapshots


@tagged("post_install", "-at_install")
class TestReleasedNames(TransactionCase):
    def breaks(self):
        present = odoo_names.describe(self.env)
        # A route is kept as long as it is served, whether by this add-on or by Odoo.
        present["routes"] = odoo_names.routes(lambda _controller: True)
        return [
            problem
            for file in snapshots.files("odoo")
            for problem in snapshots.breaks(snapshots.read(file), present)
        ]

    def test_they_are_kept(self):
        breaks = self.breaks()
        self.assertFalse(breaks, "\n".join(["", *breaks]))

    def test_a_renamed_xml_id_is_reported(self):
        domain = [("module", "=", snapshots.ADDON), ("name", "=", "adu_method_auto")]
        self.env["ir.model.data"].search(domain).name = "renamed"
        self.assertIn(
            "XML ids: product.adu.calculation.method has lost adu_method_auto",
            self.breaks(),
        )
