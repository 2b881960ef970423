"""A failure is stored once, and each user reads it in their own language."""

import json
import xmlrpc.client
from unittest.mock import Mock, patch

from odoo.exceptions import UserError
from odoo.tests import tagged
from odoo.tools.translate import code_translations

from ... import engine
from ...display.failures import joined
from ...engine.common.checks import check_range
from ...models.base.transactions import isolate
from ...models.settings.zone_settings import check_lead_time
from ..runs.test_runs import RunCase

SPANISH = {
    "%(subject)s must be between %(lowest)s and %(highest)s, not %(number)s.": (
        "%(subject)s vale %(number)s, y debe estar entre %(lowest)s y %(highest)s."
    ),
    "%(subject)s must be above 0%% and below 100%%, not %(number)s%%.": (
        "%(subject)s debe estar entre 0%% y 100%%, no en %(number)s%%."
    ),
    "The order cycle": "El ciclo de pedido",
    "The service target": "El objetivo de servicio",
    "The lead time can be at most %s days.": "El plazo es como máximo de %s días.",
    "The outcome could not be put together: %(cause)s": "No hubo resultado: %(cause)s",
    "Cancelled by %s.": "Cancelada por %s.",
    "An event needs a name.": "Un evento necesita un nombre.",
    "%s days": "%s días",
    "Day": "Día",
}
CYCLE = (
    "The order cycle must be between 0 and 3,660, not 9000.5.",
    "El ciclo de pedido vale 9000,5, y debe estar entre 0 y 3.660.",
)
LEAD_TIME = (
    "The lead time can be at most 3650 days.",
    "El plazo es como máximo de 3650 días.",
)


def both(record, name):
    return tuple(record.with_context(lang=lang)[name] for lang in ("en_US", "es_ES"))


@tagged("post_install", "-at_install")
class TestFailureTexts(RunCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.env["res.lang"]._activate_lang("es_ES")
        loaded = code_translations.python_translations
        cls.startClassPatcher(
            patch.dict(loaded, {("ddmrp_forecast", "es_ES"): SPANISH})
        )
        cls.buffers[0].order_cycle = 9000.5
        cls.buffers[1].extra_lead_time = 1e6
        cls.spanish = cls.buffers.with_context(lang="es_ES")

    def check_buffers(self):
        self.env.invalidate_all()
        for buffer, texts in zip(self.buffers, (CYCLE, LEAD_TIME), strict=False):
            self.assertEqual(both(buffer, "forecast_failure"), texts)
            self.assertEqual(both(buffer.exception_ids, "finding"), texts)

    def test_a_scheduled_run_of_a_spanish_company(self):
        self.company.partner_id.lang = "es_ES"
        run = self.scheduled()
        self.check_buffers()
        self.assertCountEqual(
            [both(result, "failure") for result in run.failed_result_ids],
            [CYCLE, LEAD_TIME],
        )

    def test_whoever_presses_run_forecast(self):
        for buffers in (self.buffers, self.spanish):
            buffers.forecast_failure = False
            buffers.run_forecast()
            self.check_buffers()

    def test_the_wizard_of_a_spanish_planner_in_an_english_company(self):
        self.maintainer.lang = "es_ES"
        wizard, _run = self.preview()
        self.run_in_background()
        for shown, *texts in zip(
            both(wizard, "failures"), CYCLE, LEAD_TIME, strict=True
        ):
            self.assertCountEqual(shown.split("\n"), [f"Widget: {t}" for t in texts])

    def test_a_runs_note_with_its_cause(self):
        self.maintainer.lang = "es_ES"
        wizard, run = self.preview()
        with patch.object(
            type(wizard),
            "_finish",
            lambda one: check_lead_time(one.buffer_ids, 1e6),
        ):
            self.run_in_background()
        expected = (
            f"The outcome could not be put together: {LEAD_TIME[0]}",
            f"No hubo resultado: {LEAD_TIME[1]}",
        )
        self.assertEqual(both(run, "note"), expected)
        self.assertEqual(both(wizard, "run_note"), expected)

    def test_a_users_name_is_not_translated(self):
        self.maintainer.name = "Day"
        _wizard, run = self.preview()
        run.with_user(self.maintainer).with_context(lang="es_ES").action_cancel()
        self.assertEqual(both(run, "note"), ("Cancelled by Day.", "Cancelada por Day."))

    def test_a_chunks_error(self):
        def error():
            check_range("The order cycle", 9000.5, 3660)

        chunks = self.registry["ddmrp.forecast.chunk"]
        with patch.object(chunks, "_compute_and_apply", side_effect=error):
            run = self.scheduled()
        self.assertEqual(both(run.chunk_ids[0], "error"), CYCLE)

    def test_isolate_gives_plain_text_in_the_callers_language(self):
        def work(_buffers):
            engine.Sizing("classic", 1, 1, service_target=1.255)

        buffer = self.spanish[0]
        self.assertEqual(
            isolate(buffer, work),
            {
                buffer.id: "El objetivo de servicio debe estar entre 0% y 100%, no en 125,5%."
            },
        )

    def test_the_calculator(self):
        with self.assertRaises(UserError) as raised:
            self.spanish[0].action_red_zone_calculator()
        self.assertEqual(str(raised.exception), CYCLE[1])
        action = self.spanish[2].action_red_zone_calculator()
        self.buffers[2].order_cycle = 9000.5
        calculator = self.env[action["res_model"]].browse(action["res_id"])
        self.assertEqual(both(calculator, "problem"), CYCLE)

    def test_several_failures_in_one_text(self):
        self.buffers.run_forecast()
        texts = [*self.spanish[:2].mapped("forecast_failure"), "Odd"]
        self.spanish[0].forecast_failure = joined(self.spanish.env, texts)
        self.assertEqual(
            both(self.buffers[0], "forecast_failure"),
            tuple(f"{a}\n{b}\nOdd" for a, b in zip(CYCLE, LEAD_TIME, strict=True)),
        )

    def test_a_code_is_stored_and_a_plain_sentence_is_sent(self):
        buffer = self.spanish[1]
        buffer.run_forecast()
        [[text]] = buffer._read_group([("id", "=", buffer.id)], ["forecast_failure"])
        self.assertEqual(
            json.loads(text), {"code": "long_lead_time", "values": {"days": "3650"}}
        )
        names = ["forecast_failure"]
        for sent in (buffer.read(names), buffer.export_data(names)):
            self.assertIn(LEAD_TIME[1], xmlrpc.client.dumps((sent,)))

    def test_an_error_without_a_code_stays_plain(self):
        for error in (engine.EngineError("Odd."), UserError(self.env._("Day"))):
            failures = isolate(self.spanish[0], Mock(side_effect=error))
            self.assertEqual([*failures.values()], [str(error)])

    def test_other_text_stays_as_written(self):
        like_codes = ('{"code": "other", "values": {}}', '{"code"', '["a"]')
        for text in ("Late by 3 days", "100% of %(this)s is odd.", "Día", *like_codes):
            self.spanish[0].forecast_failure = text
            self.env.invalidate_all()
            self.assertEqual(both(self.buffers[0], "forecast_failure"), (text, text))

    def test_text_that_earlier_releases_stored(self):
        self.env.flush_all()
        whole = "An event needs a name."
        for stored, shown in (
            (whole, (whole, SPANISH[whole])),
            (CYCLE[0], (CYCLE[0],) * 2),
            (LEAD_TIME[1], (LEAD_TIME[1],) * 2),
        ):
            self.env.cr.execute(
                "UPDATE stock_buffer SET forecast_failure = %s WHERE id = %s",
                [stored, self.buffers[0].id],
            )
            self.env.invalidate_all()
            self.assertEqual(both(self.buffers[0], "forecast_failure"), shown)
            found = self.spanish.search([("forecast_failure", "ilike", shown[1])])
            self.assertEqual(found, self.buffers[0])

    def test_a_search_finds_the_words_that_the_reader_sees(self):
        self.buffers.run_forecast()
        cycle, lead_time, sound = self.buffers
        for operator, value, found in (
            ("!=", False, cycle | lead_time),
            ("=", CYCLE[1], cycle),
            ("=", CYCLE[0], cycle),
            ("!=", CYCLE[1], lead_time | sound),
            ("in", [CYCLE[1], False], cycle | sound),
            ("ilike", "code", cycle.browse()),
            ("not ilike", "code", self.buffers),
            ("ilike", "PLAZO", lead_time),
            ("ilike", "lead time", lead_time),
            ("ilike", "nada", cycle.browse()),
            ("not ilike", "plazo", cycle | sound),
        ):
            with self.subTest(operator=operator, value=value):
                domain = [
                    ("id", "in", self.buffers.ids),
                    ("forecast_failure", operator, value),
                ]
                self.assertEqual(self.spanish.search(domain), found)

    def test_each_planners_activity_is_in_their_language(self):
        self.maintainer.lang = "es_ES"
        self.buffers.planner_id = self.maintainer
        source = "Results to review: %(held)s, open exceptions: %(exceptions)s"
        with patch.dict(SPANISH, {source: "Por revisar: %(held)s y %(exceptions)s"}):
            run = self.scheduled()
        self.assertEqual(run.activity_ids.summary, "Por revisar: 0 y 2")
