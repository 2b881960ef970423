"""From a cleaned history to a forecast, with its backtest, scores and intervals."""
