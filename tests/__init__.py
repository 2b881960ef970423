"""Odoo looks for test modules among this package's own names, so each is put here."""

from importlib import import_module
from pathlib import Path

_HERE = Path(__file__).parent
# The folders without an __init__.py hold tests that Odoo does not run.
for _package in sorted(_HERE.rglob("__init__.py")):
    for _file in sorted(_package.parent.glob("test_*.py")):
        _path = ".".join(_file.relative_to(_HERE).with_suffix("").parts)
        assert _file.stem not in globals() or _file.parent == _HERE, _file
        globals()[_file.stem] = import_module(f".{_path}", __name__)
