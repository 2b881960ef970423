"""From a cleaned history to a forecast, with its backtest, scores and intervals.

Start reading at `demand.py`, which turns daily demand into periods. It calls
`pipeline.py`, which runs a method from `methods/` and scores its backtest.

A forecast origin is a point in a history from which a forecast is made. It is written
as the number of periods before it. A backtest forecasts from many past origins and
compares the forecasts with the demand that followed.
"""
