"""Promotions, holidays and other events: learn their effects, take them out, put them back.

    demand = usual demand * the factor of each event

A kind of event has a factor for its own days, and may have one for the days before and
one for the days after. `learning.py` estimates them. `adjusting.py` divides the history
by them, so that any method forecasts the usual demand, and multiplies the forecast by
them on the coming dates.

The effects are learned twice. The forecast from today uses all that is known. The
backtest gets a history in which each day is adjusted with what was known by that day.
"""
