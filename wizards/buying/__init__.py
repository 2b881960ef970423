from . import order
from . import order_line
from . import transfer
from . import order_change
from . import procure
