"""Fill a database with the demo. Arguments: database, log, history, items."""

import logging
import sys
from pathlib import Path

from odoo import api
from odoo.modules.registry import Registry
from odoo.tools import config


def main(database: str, log: str, history: str, items: str) -> None:
    config.parse_config(["-d", database, "--logfile", log], setup_logging=True)
    registry = Registry(database)
    from odoo.addons.ddmrp_forecast.demo import fill

    try:
        with registry.cursor() as cursor:
            fill(
                api.Environment(cursor, api.SUPERUSER_ID, {}),
                Path(history) if history else None,
                Path(items) if items else None,
                lambda message: print(f"  {message}", file=sys.stderr, flush=True),
            )
    except ValueError as error:
        logging.getLogger(__name__).exception("The demo could not be filled")
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    registry.signal_changes()


if __name__ == "__main__":
    main(*sys.argv[1:])
