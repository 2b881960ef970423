"""Export an add-on's texts to its template, and merge that into the .po files beside it."""

import io
import sys
from pathlib import Path

import polib

from odoo import api, sql_db
from odoo.tools import config
from odoo.tools.translate import trans_export


def export(database: str, addon: str) -> polib.POFile:
    buffer = io.BytesIO()
    with sql_db.db_connect(database).cursor() as cr:
        env = api.Environment(cr, api.SUPERUSER_ID, {})
        trans_export(None, [addon], buffer, "po", env)
    template = polib.pofile(buffer.getvalue().decode())
    # The same source must give the same file, on any day and any build of Odoo.
    del template.metadata["POT-Creation-Date"], template.metadata["PO-Revision-Date"]
    template.metadata["Project-Id-Version"] = addon
    return template


def merge(template: polib.POFile, file: Path) -> None:
    catalog = polib.pofile(str(file))
    catalog.merge(template)
    # Drop the translations of texts that are gone. They stay in Git's history.
    catalog[:] = sorted((e for e in catalog if not e.obsolete), key=lambda e: e.msgid)
    catalog.save()
    missing = [entry.msgid for entry in catalog if not entry.translated()]
    sys.stdout.write(f"{file.name}: {len(missing)} of {len(catalog)} untranslated\n")
    sys.stdout.writelines(f"  {text!r}\n" for text in missing)


def main(database: str, target: Path) -> None:
    options = ["-d", database, "--log-level=error", "--log-handler=py.warnings:ERROR"]
    config.parse_config(options, setup_logging=True)
    template = export(database, target.stem)
    template.save(str(target))
    for file in sorted(target.parent.glob("*.po")):
        merge(template, file)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
