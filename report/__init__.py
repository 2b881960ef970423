from . import (
    accuracy_report,
    order_changes_report,
    stock_buffer_report,
    vendor_schedule_report,
    what_if_report,
)
