from . import accuracy_report, stock_buffer_report, what_if_report
