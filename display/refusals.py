"""The engine's refusals that a user can meet, as templates for translators.

The engine raises English text, and ``catalogue.py`` recognises it by these templates. So
each must have the very words of its ``raise``, which ``tests/test_refusal_wording.py``
checks. The refusals of a demand file have codes, and are worded in ``importing.py``.
"""

from odoo.tools import LazyTranslate

_lt = LazyTranslate(__name__)

REFUSALS = (
    _lt("%(subject)s must be between %(lowest)s and %(highest)s, not %(number)s."),
    _lt("%(subject)s must be above 0%% and below 100%%, not %(number)s%%."),
    _lt("%(subject)s holds an infinite or absurdly large number."),
    _lt("Unknown %(subject)s %(value)s. Use %(choices)s."),
    _lt("The last day of %(subject)s, %(day)s, is before its first."),
    _lt("The demand of %(day)s is infinite or absurdly large."),
    _lt("The budget must be 0 or more, not %(number)s."),
    _lt("The bills of materials go round in a circle."),
    _lt("List at least one method to compare."),
    _lt("A calendar needs seven weekdays, at least one of them a working day."),
    _lt("An event needs a name."),
    _lt("An override needs a quantity or a percentage."),
    _lt("A combination cannot hold %(method)s. Use %(choices)s."),
    _lt(
        "The ARIMA order %(letter)s must be a whole number from 0 to %(highest)s, "
        "not %(value)s."
    ),
    _lt("The last fallback, %(method)s, gave no forecast: %(cause)s"),
    _lt(
        "This stored forecast has format %(found)s, and only format %(known)s can be read. "
        "Run the forecast again."
    ),
    _lt("This stored forecast is damaged (%(detail)s). Run the forecast again."),
)

# What the checks in ``engine/common/checks.py`` call a value. It stands for "subject" above.
SUBJECTS = (
    _lt("A booking's quantity"),
    _lt("A correction's quantity"),
    _lt("A delay"),
    _lt("ARIMA transformation"),
    _lt("An event's factor"),
    _lt("An override's addition"),
    _lt("An override's percentage"),
    _lt("An override's quantity"),
    _lt("Daily demand"),
    _lt("Related demand"),
    _lt("The ADU"),
    _lt("The ADU's days of past demand"),
    _lt("The ADU's horizon"),
    _lt("The category's demand"),
    _lt("The cost"),
    _lt("The days between forecasts"),
    _lt("The days between reviews"),
    _lt("The days of cover"),
    _lt("The driver"),
    _lt("The emergency factor"),
    _lt("The fixed ADU"),
    _lt("The forecast's reach"),
    _lt("The forecast's share of the ADU"),
    _lt("The green zone"),
    _lt("The highest service level"),
    _lt("The history"),
    _lt("The holding rate"),
    _lt("The largest red zone"),
    _lt("The lead time"),
    _lt("The lead time delay"),
    _lt("The lead time factor"),
    _lt("The lead time spread"),
    _lt("The least days of cover"),
    _lt("The least red zone"),
    _lt("The least service level"),
    _lt("The list of spans"),
    _lt("The minimum order"),
    _lt("The minimum quantity"),
    _lt("The most days of cover"),
    _lt("The notice"),
    _lt("The number of days"),
    _lt("The number of days of history"),
    _lt("The number of days to replay"),
    _lt("The number of draws"),
    _lt("The obsolescence rate"),
    _lt("The order cost"),
    _lt("The order cycle"),
    _lt("The order multiple"),
    _lt("The part in the net flow"),
    _lt("The peers' deviation"),
    _lt("The peers' stop rate"),
    _lt("The price"),
    _lt("The red zone"),
    _lt("The service target"),
    _lt("The shelf life"),
    _lt("The shortage penalty"),
    _lt("The spike horizon or notice"),
    _lt("The starting stock"),
    _lt("The stock"),
    _lt("The supply lead time"),
    _lt("The variability factor"),
    _lt("The window in days"),
    _lt("The yellow zone"),
    _lt("Usage values"),
    _lt("a correction"),
    _lt("an event"),
    _lt("an override"),
    _lt("correction"),
    _lt("distribution"),
    _lt("forecast method"),
    _lt("outlier detector"),
    _lt("outlier treatment"),
    _lt("period"),
    _lt("red zone method"),
    _lt("related"),
    _lt("service basis"),
    _lt("service measure"),
    _lt("shortage basis"),
)
