from . import stock_buffer_report, what_if_report
