"""What the planner does. Importing a file registers its actions."""

from . import buying, edits, goods, previews, review, settings, switching
from .register import ACTIONS
