"""The histories of ``bin/bench company``. Arguments: database, log, options as JSON."""

import json
import sys
from dataclasses import asdict

from odoo import api, modules
from odoo.modules.registry import Registry
from odoo.tools import config


def main(database: str, log: str, asked: str) -> None:
    config.parse_config(["-d", database, "--logfile", log], setup_logging=True)
    registry, options, histories = Registry(database), json.loads(asked), []

    from odoo.addons.ddmrp_forecast.benchmarks.company import history

    # Under this flag the scheduled actions do not commit, so a history can be rolled back.
    modules.module.current_test = True
    if options["steps"] is not None:
        try:
            options["steps"] = [history.Step.read(text) for text in options["steps"]]
        except ValueError as error:
            sys.exit(str(error))
    for seed in options.pop("seeds"):
        with registry.cursor() as cursor:
            env = api.Environment(cursor, api.SUPERUSER_ID, {})
            outcome = history.live(env, seed, **options)
            print(f"Seed {seed}: {len(outcome.broken)} broken", file=sys.stderr)
            if outcome.broken and not (options["keep_going"] or options["calm"]):
                history.shorten(env, outcome)
            histories.append(asdict(outcome))
    print(json.dumps(histories))


if __name__ == "__main__":
    main(*sys.argv[1:])
