"""Odoo's shell, able to print PDF reports while no server runs.

wkhtmltopdf fetches a report's styles and fonts over HTTP. The shell serves them
itself, on a free loopback port, from the first time that it prints.
"""

import functools
import logging
import threading

from werkzeug.serving import make_server

from odoo import cli, http

from odoo.addons.base.models.ir_actions_report import IrActionsReport


@functools.cache
def serve_assets() -> str:
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    server = make_server("127.0.0.1", 0, http.root, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}"


if __name__ == "__main__":
    IrActionsReport._get_report_url = lambda self, layout=None: serve_assets()
    cli.main()
