# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
"""The warehouse that ``bin/demo`` shows. The add-on itself never imports this."""

from .stages import fill

__all__ = ["fill"]
