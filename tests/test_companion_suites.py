"""The companion add-ons' own tests, run again once all of them and ours are loaded."""

from datetime import datetime

from freezegun import freeze_time

from odoo.tests import TransactionCase, tagged

from odoo.addons.ddmrp_adjustment.tests import test_adu_dlt_adjustment
from odoo.addons.ddmrp_cron_actions_as_job.tests import test_cron_actions_as_job
from odoo.addons.ddmrp_exclude_moves_adu_calc.tests import test_ddmrp
from odoo.addons.ddmrp_history.tests import test_ddmrp_history
from odoo.addons.ddmrp_product_replace.tests import test_product_replace
from odoo.addons.ddmrp_warning.tests import test_ddmrp_warning

from ..hooks import uninstall_hook
from .common import JobsAtOnce


@tagged("post_install", "-at_install", "companions")
class TestAdjustment(JobsAtOnce, test_adu_dlt_adjustment.TestAduAdjustment):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install", "companions")
class TestActionsAsJob(test_cron_actions_as_job.TestDdmrpCronActionsAsJob):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install", "companions")
class TestExcludeMoves(JobsAtOnce, test_ddmrp.TestDdmrp):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install", "companions")
class TestHistory(test_ddmrp_history.TestDDMRPHistory):
    allow_inherited_tests_method = True

    def setUp(self):
        # The test wants a stamp, cut to whole seconds, within a second of the clock.
        # That fails whenever a running clock passes a second between the two readings.
        self.enterContext(freeze_time(datetime.now()))
        super().setUp()


@tagged("post_install", "-at_install", "companions")
class TestProductReplace(test_product_replace.TestDDMRPProductReplace):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install", "companions")
class TestWarning(test_ddmrp_warning.TestDDMRPWarning):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install", "companions")
class TestUninstall(TransactionCase):
    def test_our_jobs_leave_the_queue_and_others_stay(self):
        ours = self.env["ddmrp.forecast.chunk"].with_delay()._run_as_job().db_record()
        other = self.env["stock.buffer"].with_delay().cron_actions().db_record()
        uninstall_hook(self.env)
        self.assertEqual((ours | other).exists(), other)
