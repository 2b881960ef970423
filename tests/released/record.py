"""Write the snapshots of the add-on that Odoo loads. bin/release runs this module."""

import sys
from importlib import import_module
from pathlib import Path

from odoo import api
from odoo.modules.registry import Registry
from odoo.tools import config

from . import commands, odoo_names, python_names, snapshots


def main(database, folder):
    config.parse_config(["-d", database, "--log-level=error"], setup_logging=True)
    with Registry(database).cursor() as cursor:
        found = {
            "odoo": odoo_names.describe(api.Environment(cursor, api.SUPERUSER_ID, {}))
        }
    root = Path(import_module(snapshots.PACKAGE).__file__).parent
    sys.path.insert(0, str(root / "bin"))
    names = python_names.describe(python_names.public(root))
    found["python"] = python_names.without_repeats(names)
    found["commands"] = commands.describe(root)
    folder.mkdir(exist_ok=True)
    for kind, sections in found.items():
        snapshots.write(folder / f"{kind}.ini", sections)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
