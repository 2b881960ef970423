"""``ddmrp``'s own tests, run again once our add-on is loaded.

Odoo runs a class's inherited tests only where it allows them.
"""

from odoo.tests import tagged

from odoo.addons.ddmrp.tests import (
    test_ddmrp,
    test_ddmrp_distributed_source_location,
    test_distributed_max_proc_time,
    test_exclude_mto_demand,
)

from .common import JobsAtOnce


@tagged("post_install", "-at_install")
class TestDdmrp(JobsAtOnce, test_ddmrp.TestDdmrp):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install")
class TestSourceLocation(
    test_ddmrp_distributed_source_location.TestDdmrpDistributedSourceLocation
):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install")
class TestMaxProcTime(test_distributed_max_proc_time.TestDdmrpMaxProcTime):
    allow_inherited_tests_method = True


@tagged("post_install", "-at_install")
class TestExcludeMto(JobsAtOnce, test_exclude_mto_demand.TestExcludeMtoDemand):
    allow_inherited_tests_method = True
