"""The dialogs, in the folders of their features."""

from . import settings
from . import demand
from . import supply
from . import runs
from . import monitoring
from . import plan
from . import buying
from . import previews
from . import start
from . import placement
