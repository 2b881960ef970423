from . import stock_buffer_report
