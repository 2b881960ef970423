"""The command that brings i18n/ up to date with the source."""

import argparse
import subprocess

from . import databases, paths
from .runtime import Runtime
from .steps import SetupError, locked, step


def update(arguments: list[str]) -> int:
    argparse.ArgumentParser(
        prog="bin/translations",
        description="Export the add-on's texts to the template in i18n/, merge them "
        "into each .po file, and list what is untranslated.",
    ).parse_args(arguments)
    runtime = Runtime(test_tools=False)
    # Use a new database: an old one may still hold texts that the source has dropped.
    database = databases.own_database(runtime, "translations")
    template = paths.CHECKOUT / "i18n" / f"{paths.ADDON}.pot"
    with locked(paths.state() / "translations"):
        database.copy_template("base")
        with step(f"Installing {paths.ADDON}"):
            database.load("--init", paths.ADDON)
        done = subprocess.run(
            runtime.script("export_terms", database.name, str(template)),
            env=runtime.odoo_environment(),
            close_fds=False,
            check=False,
        )
        database.drop()
    if done.returncode:
        raise SetupError("The translations were not updated.")
    return 0
