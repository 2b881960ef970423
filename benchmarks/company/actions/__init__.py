"""What the planner does. Importing a file registers its actions."""

from . import buying, edits, goods, ordering, previews, review, settings, switching
from .register import ACTIONS
