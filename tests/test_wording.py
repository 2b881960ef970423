from odoo import models
from odoo.tests import TransactionCase, tagged

from .. import engine
from ..display import labels, sentences, wording


@tagged("post_install", "-at_install")
class TestWording(TransactionCase):
    def test_every_code_and_method_has_words(self):
        self.assertEqual(set(wording.SENTENCES), set(engine.Code))
        self.assertEqual(set(labels.METHOD_NAMES), set(engine.METHODS))

    def test_risk_is_told_in_cycles(self):
        writer = sentences.Writer(self.env, "week", self.env.company.currency_id)
        self.assertEqual(writer.risk(0.033), "about 1 cycle of 30")
        self.assertEqual(writer.risk(0), "less than 1 cycle of 1,000")
        self.assertEqual(writer.risk(0.9), "most cycles")

    def test_nothing_is_written_without_a_minus_sign(self):
        self.assertEqual(sentences.percent(self.env, -0.004), "0%")
        self.assertEqual(sentences.quantity(self.env, -0.004), "0")
        self.assertEqual(sentences.percent(self.env, -0.006), "-1%")

    def test_every_field_of_ours_has_help(self):
        ours = [
            field
            for model in self.env.values()
            if not model._abstract
            for field in model._fields.values()
            if field._module == "ddmrp_forecast"
            and not field.inherited
            and field.name not in (*models.MAGIC_COLUMNS, "display_name")
            # A link that is only passed on, such as the buffer's product, explains itself.
            and not (field.related and field.type == "many2one")
        ]
        self.assertGreater(len(ours), 100)
        self.assertEqual([str(field) for field in ours if not field.help], [])
