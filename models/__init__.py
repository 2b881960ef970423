"""One folder for each feature. Each depends only on those before it."""

# Odoo needs a model before the classes that extend it, and runs a later override first.
from . import base
from . import settings
from . import demand
from . import supply
from . import results
from . import runs
from . import monitoring
from . import network
from . import plan
from . import buying
from . import previews
from . import placement
