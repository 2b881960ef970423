"""Odoo's command line, looking for tests in this add-on alone.

Odoo would import the tests of every installed module before it applies the tags,
which takes longer than most of our test files do.
"""

import sys
import time
from types import SimpleNamespace

from odoo import cli
from odoo.tools import config

if __name__ == "__main__":
    # The test framework may be imported only once tests are switched on.
    config.parse_config(sys.argv[1:], setup_logging=True)
    from odoo.tests import common, loader, result

    # Odoo gives Chromium 10 s to start, which a cold disk or a busy machine can exceed.
    common.CHECK_BROWSER_ITERATIONS *= 6

    # Tests freeze the clock that Odoo times them with, so give it one that keeps running.
    result.time = SimpleNamespace(time=lambda: time.clock_gettime(time.CLOCK_MONOTONIC))

    find = loader.get_test_modules
    loader.get_test_modules = lambda name: (
        find(name) if name == "ddmrp_forecast" else []
    )
    cli.main()
