"""One sentence for each of the engine's note codes.

Results store codes and values, so a reason reads in the language of whoever looks.
``sentences.Writer`` formats each value by its name.
"""

from odoo.tools import LazyTranslate

from ..engine import Code

_lt = LazyTranslate(__name__)

SENTENCES = {
    Code.NO_DEMAND: _lt("There has been no demand, so none is forecast."),
    Code.DORMANT: _lt("Dormant: there has been no demand for %(periods)s."),
    Code.SHORT_HISTORY: _lt(
        "The history is only %(periods)s long, so the forecast is uncertain."
    ),
    Code.LATE_LAUNCH: _lt("The %(periods)s before the first demand are left out."),
    Code.NEGATIVE_PERIODS: _lt(
        "Returns exceeded demand in %(periods)s, counted as no demand."
    ),
    Code.OUTLIERS_FLAGGED: _lt(
        "Demand was unusual in %(periods)s, and is used as recorded."
    ),
    Code.OUTLIERS_CORRECTED: _lt(
        "Demand was unusual in %(periods)s. The forecast uses the usual level instead, and the "
        "red zone still allows for such surprises."
    ),
    Code.STOCKOUTS_ESTIMATED: _lt(
        "Stock ran out during %(periods)s of the history, so their demand is estimated from "
        "the days with stock."
    ),
    Code.CORRECTED_BY_PLANNER: _lt("A planner corrected the demand of %(periods)s."),
    Code.OVERRIDES_TAKEN_OUT: _lt(
        "The change that overrides foretold was taken out of %(periods)s, so that it does "
        "not count twice."
    ),
    Code.FELL_FOR_GOOD: _lt(
        "For %(periods)s, demand has stayed at %(ratio)s times what it was. The zones no "
        "longer allow for the old level. If it will come back, add an override."
    ),
    Code.LEVEL_SHIFT: _lt(
        "Demand moved to a new level %(periods)s ago: %(ratio)s times what it was."
    ),
    Code.UNUSUAL_ORDER: _lt(
        "On %(dates)s, demand was %(quantity)s, and no other day had more than %(most)s. "
        "That is left out until you say whether it will recur."
    ),
    Code.METHOD_REQUESTED: _lt("The method %(method)s was asked for."),
    Code.AUTO_REGULAR: _lt("Demand is regular, so its level and trend are followed."),
    Code.AUTO_SPARSE: _lt(
        "Only %(share)s of periods have demand, so a steady rate is forecast rather than a trend."
    ),
    Code.AUTO_SHORT: _lt(
        "With a history of %(periods)s, its average is the best guess."
    ),
    Code.WINDOW_CHOSEN: _lt(
        "The last %(periods)s are averaged: no other window did better in the past."
    ),
    Code.CATEGORY_SEASON: _lt(
        "The season is borrowed from the category, with a peak of %(peak)s times the average."
    ),
    Code.AUTO_SPELLS: _lt(
        "Demand stops and starts again, as around a stock-out. The forecast allows for that."
    ),
    Code.LONE_SALE: _lt("The only sale so far is spread over four weeks."),
    Code.BURST_ENDED: _lt(
        "Demand was %(ratio)s times the usual for %(days)s. That has ended, so the forecast "
        "does not take it for a new level."
    ),
    Code.LAUNCH_ENDED: _lt(
        "Demand in the first %(days)s was %(ratio)s times what it has been since, as when "
        "customers fill their shelves. The forecast follows the later demand."
    ),
    Code.PAUSE_ENDED: _lt(
        "Demand is back after %(days)s without any. The forecast leaves that pause out."
    ),
    Code.PEAK_LAST_YEAR: _lt(
        "Last year, demand rose to %(ratio)s times the usual in a peak that would be due "
        "again in %(days)s. The forecast does not expect it. Will it come again?"
    ),
    Code.EVENT_MEASURED: _lt(
        "“%(event)s” sold %(ratio)s times the usual, seen %(count)s times."
    ),
    Code.EVENT_SEEN_ONCE: _lt("“%(event)s” sold %(ratio)s times the usual, seen once."),
    Code.EVENT_BORROWED: _lt(
        "With what other products show, the next “%(event)s” is forecast at %(ratio)s "
        "times the usual."
    ),
    Code.EVENT_UNSEEN: _lt(
        "No past “%(event)s” shows what it does, so it does not change the forecast. "
        "You can type its effect on the event."
    ),
    Code.EVENT_BEFORE: _lt(
        "In the %(days)s before “%(event)s”, demand is %(ratio)s times the usual."
    ),
    Code.EVENT_AFTER: _lt(
        "In the %(days)s after “%(event)s”, demand is %(ratio)s times the usual."
    ),
    Code.EVENT_OVERRULED: _lt(
        "A planner set a coming “%(event)s” to %(ratio)s times the usual."
    ),
    Code.SEASONAL: _lt(
        "There is a repeating pattern, with a peak of %(peak)s times the average."
    ),
    Code.FALLBACK_SHORT_HISTORY: _lt(
        "%(method)s needs %(needed)s of history and has %(periods)s, so %(fallback)s took over."
    ),
    Code.FALLBACK_NO_SEASON: _lt(
        "%(method)s needs a season, so %(fallback)s took over."
    ),
    Code.FALLBACK_ZEROS: _lt(
        "%(method)s cannot work with periods of no demand, so %(fallback)s took over."
    ),
    Code.FALLBACK_SPARSE: _lt(
        "%(method)s would copy gaps in demand that came by chance, so %(fallback)s took over."
    ),
    Code.FALLBACK_NO_GAPS: _lt(
        "%(method)s is for demand with empty periods and there are none, so %(fallback)s took over."
    ),
    Code.FALLBACK_DORMANT: _lt(
        "%(method)s would not notice that demand has stopped, so %(fallback)s took over."
    ),
    Code.FALLBACK_IMPLAUSIBLE: _lt(
        "%(method)s gave an implausible forecast, so %(fallback)s took over."
    ),
    Code.FALLBACK_FAILED: _lt(
        "%(method)s failed (%(error)s), so %(fallback)s took over."
    ),
    Code.FALLBACK_MOSTLY_EMPTY: _lt(
        "%(method)s needs demand in most periods, so %(fallback)s took over."
    ),
    Code.FALLBACK_UNVARYING: _lt(
        "Demand varies too little for %(method)s to learn from, so %(fallback)s took over."
    ),
    Code.FALLBACK_NOT_CONVERGED: _lt(
        "%(method)s did not settle on a best fit, so %(fallback)s took over."
    ),
    Code.FALLBACK_NOT_INSTALLED: _lt(
        "%(method)s is not installed, so %(fallback)s took over. "
        "Ask your administrator to install the Python package %(package)s."
    ),
    Code.NOT_TRANSFORMED: _lt(
        "Some periods have no demand, so the log or Box-Cox transformation is left out."
    ),
    Code.SHORTER_PERIOD: _lt(
        "The history is too short for the chosen period, so a shorter one is used for now."
    ),
    Code.RELATED_FOLLOWED: _lt(
        "Related buffers whose demand runs ahead of this one's: %(count)s."
    ),
    Code.DRIVER_FOLLOWED: _lt(
        "Demand follows the plan, at %(ratio)s for each unit of the driver."
    ),
    Code.DRIVER_PLAN_ENDS: _lt(
        "The driver is planned for only %(periods)s. The rest is forecast from past demand."
    ),
    Code.COMBINED: _lt("This is the average of %(method)s."),
    Code.THOROUGH_BLEND: _lt(
        "%(share)s of the forecast comes from %(method)s, which did well on the past."
    ),
    Code.THOROUGH_AUTO_ALONE: _lt(
        "No other method proved itself on the past, so the automatic forecast stands."
    ),
    Code.OUT_OF_TIME: _lt(
        "Time ran out before all tests on the past were done. "
        "The next run goes on with them (%(fits)s left)."
    ),
    Code.FALLBACK_NO_RELATED: _lt(
        "%(method)s needs related buffers, so %(fallback)s took over."
    ),
    Code.FALLBACK_UNRELATED: _lt(
        "%(method)s found no related buffer whose demand runs ahead of this one's, "
        "so %(fallback)s took over."
    ),
    Code.FALLBACK_NO_DRIVER: _lt(
        "%(method)s needs a driver with values for three past periods, so %(fallback)s took over."
    ),
    Code.FALLBACK_NO_PLAN: _lt(
        "%(method)s needs planned values of the driver, so %(fallback)s took over."
    ),
    Code.FALLBACK_NO_MEMBERS: _lt(
        "%(method)s needs a choice of methods to average, so %(fallback)s took over."
    ),
    Code.TOO_SLOW_TO_REPLAY: _lt(
        "%(method)s is too slow to replay, so %(fallback)s stood in for it."
    ),
    Code.FALLBACK_OUT_OF_TIME: _lt(
        "There was no time left for %(method)s, so %(fallback)s took over."
    ),
    Code.LEAST_EXPECTED_COST: _lt(
        "Each unit short loses %(margin)s, and each unit in stock costs %(holding_cost)s a year. "
        "The rule makes the sum of the two smallest."
    ),
    Code.NO_RED_ZONE_NEEDED: _lt(
        "Each unit short loses %(margin)s, and each unit in stock costs %(holding_cost)s a year. "
        "Safety stock would cost more than it saves."
    ),
    Code.LEAST_MEDIAN_COST: _lt(
        "This level had the least median cost in %(draws)s simulated lead times, with a profit "
        "of %(ratio)s times the cost. Errors: %(distribution)s."
    ),
    Code.FEW_ERRORS: _lt(
        "A history of %(days)s is short for this lead time, so the risk is a rough estimate."
    ),
    Code.RARE_SALES: _lt(
        "Sales are rare (%(sales)s seen) and one can empty the stock, so the risk is an estimate."
    ),
    Code.ADU_ABOVE_FORECAST: _lt(
        "The ADU of %(adu)s is above the forecast of %(forecast)s, and is taken at its word."
    ),
    Code.ADU_BELOW_FORECAST: _lt(
        "The ADU of %(adu)s is below the forecast of %(forecast)s. The red zone makes up for it."
    ),
    Code.COST_MISSING: _lt(
        "The classic red zone is kept: enter a cost on the product, or on this buffer."
    ),
    Code.PRICE_MISSING: _lt(
        "The classic red zone is kept: enter a sales price on the product, or on this buffer. "
        "A component can instead use the margin of the products it goes into, a typed penalty "
        "or a service level."
    ),
    Code.PRICE_NOT_ABOVE_COST: _lt(
        "The classic red zone is kept: enter a sales price above the cost of %(cost)s. "
        "It is now %(price)s."
    ),
    Code.PERIODIC_REVIEW_BALANCE: _lt(
        "Each unit short loses %(margin)s, and each unit in stock costs %(holding_cost)s a year. "
        "Rahman's rule weighs the two, and leans toward more stock."
    ),
    Code.CYCLE_SERVICE_TARGET: _lt(
        "The target is to get through %(service)s of order cycles without running out."
    ),
    Code.FILL_RATE_TARGET: _lt(
        "The target is to serve %(service)s of demand from stock."
    ),
    Code.BY_DEMAND_DEVIATION: _lt(
        "The textbook formula is used, with demand that varies by %(deviation)s a day."
    ),
    Code.BY_ERROR_DEVIATION: _lt(
        "The textbook formula is used, with a forecast that is off by %(deviation)s a day."
    ),
    Code.DAYS_COVERED: _lt("The rule covers %(days)s at an ADU of %(adu)s."),
    Code.SUPPLY_LATE: _lt(
        "Supply comes %(days)s late on average. The yellow zone does not allow for that, "
        "so the red zone does."
    ),
    Code.SUPPLY_EARLY: _lt(
        "Supply comes %(days)s early on average, so less safety stock is needed."
    ),
    Code.LEAD_TIME_VARIES: _lt(
        "The lead time varies by about %(days)s, which the red zone allows for."
    ),
    Code.REVIEWED_PERIODICALLY: _lt(
        "The buffer is reviewed every %(days)s, so the red zone also covers that wait."
    ),
    Code.FLOOR_QUANTITY: _lt(
        "The rule gave %(wanted)s, but the red zone must be at least %(quantity)s."
    ),
    Code.FLOOR_DAYS: _lt(
        "The rule gave %(wanted)s, but the red zone must cover at least %(days)s."
    ),
    Code.FLOOR_SERVICE: _lt(
        "The rule gave %(wanted)s, but the service level must be at least %(service)s."
    ),
    Code.CAP_QUANTITY: _lt(
        "The red zone would be %(wanted)s, but is capped at %(quantity)s."
    ),
    Code.CAP_DAYS: _lt(
        "The red zone would be %(wanted)s, but is capped at %(days)s of cover."
    ),
    Code.CAP_SERVICE: _lt(
        "The red zone would be %(wanted)s, but is capped at a service level of %(service)s."
    ),
    Code.LEVEL_UNEXPLAINED: _lt(
        "The rule gave a red zone of %(wanted)s, but the most that was lately sold in "
        "%(days)s is %(most)s. No event or override explains the rest, so the red zone is "
        "held at %(quantity)s."
    ),
    Code.LEVEL_FAR_SHORT: _lt(
        "The rule gave a red zone of %(wanted)s, but in the past the target took %(sold)s "
        "for %(days)s. So the red zone is raised to %(quantity)s."
    ),
    Code.RAISED_TO_REORDER: _lt(
        "A small red zone is kept all the same: with none, an empty shelf would show as green."
    ),
    Code.CHEAPEST_WITHOUT_STOCK: _lt(
        "Keeping this product in stock costs more than all its shortages would. "
        "Consider buying it only to order."
    ),
    Code.ECONOMIC_ORDER_QUANTITY: _lt(
        "Ordering about %(quantity)s at a time would cost least, and the green zone is %(green)s. "
        "The order cycle and the minimum order quantity can change it."
    ),
    Code.BOOKINGS_CONSUME: _lt(
        "Booked orders already cover %(quantity)s of the overrides and events, "
        "which are not counted twice."
    ),
    Code.BOOKINGS_EXCEED: _lt(
        "Booked orders exceed the forecast by %(quantity)s, so it is raised to them."
    ),
    Code.SPIKES_ANNOUNCED: _lt(
        "Large orders are seen about %(days)s ahead, and %(share)s of them early enough to be "
        "ordered for. The red zone need not cover those."
    ),
    Code.CHEAPEST_ORDER_CYCLE: _lt(
        "An order cycle of %(days)s would cost least. That is about %(quantity)s at a time, "
        "and the green zone is %(green)s."
    ),
    Code.GREEN_LOWERED_TO_DEMAND: _lt(
        "The green zone is lowered from %(usual)s to %(green)s, because no more is likely to "
        "sell in one order cycle."
    ),
    Code.GREEN_LOWERED_TO_SHELF_LIFE: _lt(
        "The green zone is lowered from %(usual)s to %(green)s, because the goods keep for "
        "only %(days)s."
    ),
    Code.YELLOW_LOWERED: _lt(
        "The yellow zone is lowered from %(usual)s to %(yellow)s, because the rest would "
        "probably arrive too late or stay unsold."
    ),
    Code.STOCK_EXPIRES: _lt(
        "With a shelf life of %(days)s, about %(share)s of what is bought will expire."
    ),
    Code.YOUNG_ITEM_DOUBTED: _lt(
        "The first days of a product often mislead. After %(days)s, the zones count on only "
        "%(share)s of the forecast."
    ),
    Code.COMPANY_SURPRISED: _lt(
        "Lately your products have outsold their forecasts more often than their histories "
        "suggested. To keep the promise, the safety stock is %(share)s higher."
    ),
    Code.SHORTAGE_BY_PENALTY: _lt("The loss on a unit short is the typed penalty."),
    Code.SHORTAGE_BY_PARENTS: _lt(
        "The loss on a unit short is the margin of the products that this one goes into."
    ),
    Code.BRANCHES_CAN_WAIT: _lt(
        "Its branches hold stock of their own, and lose few sales if they wait up to "
        "%(days)s. So it may run out more often, and its zones are lower."
    ),
    Code.SHORTAGE_BY_EMERGENCY: _lt(
        "The loss on a unit short is the extra paid for an emergency supply at %(factor)s times "
        "the usual cost."
    ),
    Code.PENALTY_MISSING: _lt(
        "The classic red zone is kept: enter a penalty for each unit short."
    ),
    Code.PARENT_MARGIN_MISSING: _lt(
        "The classic red zone is kept: enter a sales price above the cost on a product that this "
        "one goes into, or use a typed penalty or a service level."
    ),
    Code.EMERGENCY_FACTOR_MISSING: _lt(
        "The classic red zone is kept: enter an emergency cost factor above 1."
    ),
    Code.HOLDING_RATE_MISSING: _lt(
        "The classic red zone is kept: enter a holding rate in the settings."
    ),
    Code.NO_DEMAND_TO_SIZE: _lt(
        "The classic red zone is kept: there has been no recent demand to size one on."
    ),
}
