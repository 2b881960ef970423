"""The examples in the engine's docstrings give the results that they show."""

import doctest
import pkgutil
from importlib import import_module

import pytest

from odoo.addons.ddmrp_forecast import engine

MODULES = pkgutil.walk_packages(engine.__path__, f"{engine.__name__}.")
EXAMPLES = [
    test
    for name in [engine.__name__, *(module.name for module in MODULES)]
    for test in doctest.DocTestFinder().find(import_module(name))
    if test.examples
]


@pytest.mark.parametrize(
    "test", EXAMPLES, ids=lambda test: test.name.removeprefix(f"{engine.__name__}.")
)
def test_example(test):
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    report = []
    assert not runner.run(test, out=report.append).failed, "".join(report)
