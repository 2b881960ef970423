"""The engine's explanations, as codes with values. The caller turns them into words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Code(str, Enum):  # noqa: UP042 (StrEnum needs Python 3.11)
    """What a note says.

    The comment above a member gives its meaning, and names its values in backticks.
    Some comments cover the few similar members that follow them.

    >>> str(Code.LEVEL_SHIFT)
    'level_shift'
    """

    def __str__(self) -> str:
        return str(self.value)

    # About the history.
    # Nothing was ever demanded, so the forecast is zero.
    NO_DEMAND = "no_demand"
    # Nothing was demanded in the last `periods`, which is unusual for this item.
    DORMANT = "dormant"
    # Only `periods` are known, and a dependable forecast takes `needed`.
    SHORT_HISTORY = "short_history"
    # The empty `periods` before the first demand are left out.
    LATE_LAUNCH = "late_launch"
    # This many `periods` were negative, and count as zero.
    NEGATIVE_PERIODS = "negative_periods"

    # About cleaning. Each of the first four gives the number of `periods` concerned.
    OUTLIERS_FLAGGED = "outliers_flagged"
    OUTLIERS_CORRECTED = "outliers_corrected"
    STOCKOUTS_ESTIMATED = "stockouts_estimated"
    CORRECTED_BY_PLANNER = "corrected_by_planner"
    OVERRIDES_TAKEN_OUT = "overrides_taken_out"
    # Demand has been at `ratio` times its old level for `periods`, and should stay there.
    FELL_FOR_GOOD = "fell_for_good"
    # The level changed `periods` ago. `ratio` is the new level divided by the old.
    LEVEL_SHIFT = "level_shift"
    # The `quantity` of one order is far beyond that of any other day, which is at `most`.
    # Its `dates`, with spaces between them, are left out until the planner has decided.
    UNUSUAL_ORDER = "unusual_order"

    # Why this method.
    # The caller asked for this `method`.
    METHOD_REQUESTED = "method_requested"
    # A large `share` (0 to 1) of periods has demand, so level and trend are followed.
    AUTO_REGULAR = "auto_regular"
    # A small `share` (0 to 1) of periods has demand, so a demand rate is estimated.
    AUTO_SPARSE = "auto_sparse"
    # Only a few `periods` are known, so they are averaged.
    AUTO_SHORT = "auto_short"
    # A moving average of this many `periods` did best in the past.
    WINDOW_CHOSEN = "window_chosen"
    # Demand repeats every `season_length` periods. `peak` is the demand of the busiest
    # period divided by that of the average period.
    SEASONAL = "seasonal"
    # The history is too short, so the seasonal pattern comes from the item's category.
    # The values are those of SEASONAL.
    CATEGORY_SEASON = "category_season"
    # Demand switches on and off, so a pause is not taken for a lower level.
    AUTO_SPELLS = "auto_spells"
    # The only sale so far is recent. It is taken as four weeks of demand.
    LONE_SALE = "lone_sale"
    # Demand was `ratio` times the usual for some `days`, and is back to the usual.
    BURST_ENDED = "burst_ended"
    # The item's first `days` sold `ratio` times as much a day as the time since.
    LAUNCH_ENDED = "launch_ended"
    # Demand is back after a pause of this many `days`, which is left out.
    PAUSE_ENDED = "pause_ended"
    # Last year, demand rose to `ratio` times the usual, and the forecast does not repeat
    # that. The same time of year begins in this many `days`.
    PEAK_LAST_YEAR = "peak_last_year"

    # About events. `event` is the name of a kind, and `ratio` is demand over the usual.
    # The item's own history shows `count` such events, or only one.
    EVENT_MEASURED = "event_measured"
    EVENT_SEEN_ONCE = "event_seen_once"
    # The effect of the coming ones leans on other items.
    EVENT_BORROWED = "event_borrowed"
    # One is coming, and nothing shows what it does. There is no `ratio`.
    EVENT_UNSEEN = "event_unseen"
    # Demand also changes in some `days` before it, or after it.
    EVENT_BEFORE = "event_before"
    EVENT_AFTER = "event_after"
    # The planner typed the effect of a coming one.
    EVENT_OVERRULED = "event_overruled"

    # Why a method could not be used. Every FALLBACK code has the values `method`, which
    # was given up, and `fallback`, which was tried next.
    # Only `periods` are known, and the method takes `needed`.
    FALLBACK_SHORT_HISTORY = "fallback_short_history"
    # The method is seasonal and the season is one period long.
    FALLBACK_NO_SEASON = "fallback_no_season"
    # The method cannot work with periods of no demand.
    FALLBACK_ZEROS = "fallback_zeros"
    # Empty periods are many and scattered, and the method would copy them.
    FALLBACK_SPARSE = "fallback_sparse"
    # The method learns from empty periods, and there are none.
    FALLBACK_NO_GAPS = "fallback_no_gaps"
    # Demand has stopped and the method would never notice.
    FALLBACK_DORMANT = "fallback_dormant"
    # The forecast was not a number, or far above anything ever demanded.
    FALLBACK_IMPLAUSIBLE = "fallback_implausible"
    # The method raised an exception. `error` is its type and text.
    FALLBACK_FAILED = "fallback_failed"

    # About methods that use other series, or that combine other methods.
    # The last period of `count` related buffers helps to predict this buffer.
    RELATED_FOLLOWED = "related_followed"
    # Demand follows a driver. `ratio` is the demand for each unit of the driver.
    DRIVER_FOLLOWED = "driver_followed"
    # The driver is planned for `periods` ahead. After that, the automatic method is
    # used.
    DRIVER_PLAN_ENDS = "driver_plan_ends"
    # Several methods are combined. `method` holds their keys, joined by "+".
    COMBINED = "combined"
    # Other methods are blended with the automatic one. `method` holds their keys,
    # joined by "+", and `share` their total weight (0 to 1).
    THOROUGH_BLEND = "thorough_blend"
    # No other method was good enough to be blended with the automatic one.
    THOROUGH_AUTO_ALONE = "thorough_auto_alone"
    # Time ran out, and this many `fits` are left for the next run.
    OUT_OF_TIME = "out_of_time"
    # Fallbacks of these methods. Each name says what is missing.
    FALLBACK_NO_RELATED = "fallback_no_related"
    FALLBACK_UNRELATED = "fallback_unrelated"
    FALLBACK_NO_DRIVER = "fallback_no_driver"
    FALLBACK_NO_PLAN = "fallback_no_plan"
    FALLBACK_NO_MEMBERS = "fallback_no_members"
    FALLBACK_OUT_OF_TIME = "fallback_out_of_time"

    # About the slow methods.
    # Fewer than half of the periods have demand.
    FALLBACK_MOSTLY_EMPTY = "fallback_mostly_empty"
    # Nearly all periods are equal, so there is no noise to model.
    FALLBACK_UNVARYING = "fallback_unvarying"
    # The optimiser found no best fit.
    FALLBACK_NOT_CONVERGED = "fallback_not_converged"
    # The method needs an optional `package`, which is not installed.
    FALLBACK_NOT_INSTALLED = "fallback_not_installed"
    # A log or Box-Cox transform was asked for, but a period has no demand.
    NOT_TRANSFORMED = "not_transformed"

    # About a replay.
    # The `method` is too slow to replay, so `fallback` is replayed instead.
    TOO_SLOW_TO_REPLAY = "too_slow_to_replay"

    # About the period.
    # No closed `period` has demand yet, so the shorter period `fallback` is used.
    SHORTER_PERIOD = "shorter_period"

    # Why this red zone.
    # It has the least expected cost. `margin` is lost for each unit short, and
    # `holding_cost` is the cost of holding one unit for a year.
    LEAST_EXPECTED_COST = "least_expected_cost"
    # Stock above the yellow zone would cost more than it saves. The values are the
    # same.
    NO_RED_ZONE_NEEDED = "no_red_zone_needed"
    # It has the least median cost in `draws` samples from the named `distribution`.
    # `ratio` is the profit divided by the cost.
    LEAST_MEDIAN_COST = "least_median_cost"
    # The history has few `days` for this lead time, so the risk is a rough estimate.
    FEW_ERRORS = "few_errors"
    # The item sells rarely. Order sizes were fitted to its `sales` days with demand.
    RARE_SALES = "rare_sales"
    # The buffer's `adu` is above the `forecast` per day, so demand is taken to be the
    # ADU.
    ADU_ABOVE_FORECAST = "adu_above_forecast"
    # The `adu` is below the `forecast` per day. The red zone makes up for the yellow
    # zone.
    ADU_BELOW_FORECAST = "adu_below_forecast"

    # Other rules, and what adjusts a red zone.
    # `margin` and `holding_cost` are balanced by the critical fractile of periodic
    # review.
    PERIODIC_REVIEW_BALANCE = "periodic_review_balance"
    # The red zone meets a target of `service` (0 to 1).
    CYCLE_SERVICE_TARGET = "cycle_service_target"
    FILL_RATE_TARGET = "fill_rate_target"
    # The textbook formula was used, with this standard `deviation` for one day.
    BY_DEMAND_DEVIATION = "by_demand_deviation"
    BY_ERROR_DEVIATION = "by_error_deviation"
    # The red zone holds this many `days` of the `adu`.
    DAYS_COVERED = "days_covered"
    # `days` is the mean delay, the mean advance, the standard deviation of the lead
    # time, or the time between reviews.
    SUPPLY_LATE = "supply_late"
    SUPPLY_EARLY = "supply_early"
    LEAD_TIME_VARIES = "lead_time_varies"
    REVIEWED_PERIODICALLY = "reviewed_periodically"
    # A limit changed the red zone, which would have been `wanted`. The limit itself is
    # the value `quantity`, `days` or `service`.
    FLOOR_QUANTITY = "floor_quantity"
    FLOOR_DAYS = "floor_days"
    FLOOR_SERVICE = "floor_service"
    CAP_QUANTITY = "cap_quantity"
    CAP_DAYS = "cap_days"
    CAP_SERVICE = "cap_service"
    # The red zone is held at `quantity` and not `wanted`, because the item has sold at
    # `most` so much in the `days` that an order must cover.
    LEVEL_UNEXPLAINED = "level_unexplained"
    # It is raised to `quantity` from `wanted`, because the target took as much as `sold`
    # in the `days` of past lead times.
    LEVEL_FAR_SHORT = "level_far_short"
    # In whole units, a buffer whose top of yellow is 0 never orders stock. Either the
    # red zone was raised to avoid that, or holding no stock is cheapest.
    RAISED_TO_REORDER = "raised_to_reorder"
    CHEAPEST_WITHOUT_STOCK = "cheapest_without_stock"
    # Orders of this `quantity` would cost least. `green` is the green zone, to compare.
    ECONOMIC_ORDER_QUANTITY = "economic_order_quantity"

    # Orders that are booked ahead.
    # Values: quantity, the part of the overrides that booked orders have consumed.
    BOOKINGS_CONSUME = "bookings_consume"
    # Values: quantity, what booked orders add to the forecast.
    BOOKINGS_EXCEED = "bookings_exceed"
    # Values: days, the usual notice of large orders; share, of those that come in time.
    SPIKES_ANNOUNCED = "spikes_announced"

    # Where `expected_cost` departs from the zones that `ddmrp` would give.
    # Values: green, the lowered green zone; usual, the one that the profile gives.
    GREEN_LOWERED_TO_DEMAND = "green_lowered_to_demand"
    # The same values, and days, the shelf life.
    GREEN_LOWERED_TO_SHELF_LIFE = "green_lowered_to_shelf_life"
    # Values: yellow, the lowered yellow zone; usual, the ADU times the lead time.
    YELLOW_LOWERED = "yellow_lowered"
    # Values: days, the shelf life; share, the part of what is bought that expires.
    STOCK_EXPIRES = "stock_expires"
    # Values: days, of history; share, the part of the forecast that is counted on.
    YOUNG_ITEM_DOUBTED = "young_item_doubted"
    # Values: share, by which the company's recent misses raise the safety stock.
    COMPANY_SURPRISED = "company_surprised"
    # Values: days, the cheapest order cycle; quantity, its order; green, the zone.
    CHEAPEST_ORDER_CYCLE = "cheapest_order_cycle"

    # Where the cost of a unit short comes from, when it is not the item's own margin.
    SHORTAGE_BY_PENALTY = "shortage_by_penalty"
    SHORTAGE_BY_PARENTS = "shortage_by_parents"
    # The branches that this buffer supplies still serve 90% of demand after `days` of waiting.
    BRANCHES_CAN_WAIT = "branches_can_wait"
    # A unit bought in an emergency costs `factor` times the usual cost.
    SHORTAGE_BY_EMERGENCY = "shortage_by_emergency"

    # Why the classic red zone was kept.
    COST_MISSING = "cost_missing"
    PRICE_MISSING = "price_missing"
    # The `price` is not above the `cost`.
    PRICE_NOT_ABOVE_COST = "price_not_above_cost"
    PENALTY_MISSING = "penalty_missing"
    PARENT_MARGIN_MISSING = "parent_margin_missing"
    EMERGENCY_FACTOR_MISSING = "emergency_factor_missing"
    HOLDING_RATE_MISSING = "holding_rate_missing"
    # Nothing was demanded in the last two years, so there are no errors to size on.
    NO_DEMAND_TO_SIZE = "no_demand_to_size"


@dataclass(frozen=True)
class Note:
    """One reason, warning or fallback.

    Args:
        code: A `Code`.
        values: The values that the comment on that code names.

    >>> Note(Code.DORMANT, {"periods": 9}).values["periods"]
    9
    """

    code: str
    values: Mapping[str, float | int | str] = field(default_factory=dict)
