"""Reasons, flags and fallbacks, as codes with values for the caller to put in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Code(str, Enum):  # noqa: UP042 (StrEnum needs Python 3.11)
    """What a note says. The comment above a member names its values."""

    def __str__(self) -> str:
        return str(self.value)

    # About the history.
    # (no values) Nothing was ever demanded, so the forecast is zero.
    NO_DEMAND = "no_demand"
    # periods: how long nothing has been demanded, which is unusual for this item.
    DORMANT = "dormant"
    # periods: how few are known; needed: how many make a forecast dependable.
    SHORT_HISTORY = "short_history"
    # periods: the empty ones before the first demand, which are left out.
    LATE_LAUNCH = "late_launch"
    # periods: how many were negative and count as zero.
    NEGATIVE_PERIODS = "negative_periods"

    # About cleaning. periods: how many.
    OUTLIERS_FLAGGED = "outliers_flagged"
    OUTLIERS_CORRECTED = "outliers_corrected"
    STOCKOUTS_ESTIMATED = "stockouts_estimated"
    CORRECTED_BY_PLANNER = "corrected_by_planner"
    # periods: since it began; ratio: the new level over the old.
    LEVEL_SHIFT = "level_shift"

    # Why this method.
    # method: the key that the caller asked for.
    METHOD_REQUESTED = "method_requested"
    # share: of periods with demand, 0 to 1. Level and trend are followed.
    AUTO_REGULAR = "auto_regular"
    # share: of periods with demand, 0 to 1. A demand rate is estimated.
    AUTO_SPARSE = "auto_sparse"
    # periods: how few are known. They are averaged.
    AUTO_SHORT = "auto_short"
    # periods: the window of the moving average that did best in the past.
    WINDOW_CHOSEN = "window_chosen"
    # season_length; peak: the busiest period of a season over the average one.
    SEASONAL = "seasonal"
    # The same values. The history is too short, so the pattern is its category's.
    CATEGORY_SEASON = "category_season"
    # (no values) Empty periods come in runs, so a pause is not taken for a level.
    AUTO_SPELLS = "auto_spells"
    # (no values) The only sale so far is recent, and is spread over four weeks.
    LONE_SALE = "lone_sale"

    # Fallbacks. Each has method, the key that gave way, and fallback, the next tried.
    # Also periods: how many are known; needed: how many the method takes.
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
    # Also error: the exception's type and text.
    FALLBACK_FAILED = "fallback_failed"

    # Methods with other inputs, or with other methods inside.
    # count: the related buffers whose last period tells something of this one.
    RELATED_FOLLOWED = "related_followed"
    # ratio: demand for each unit of the driver.
    DRIVER_FOLLOWED = "driver_followed"
    # periods: how many ahead are planned. The others take auto's forecast.
    DRIVER_PLAN_ENDS = "driver_plan_ends"
    # method: the members' keys, joined by "+".
    COMBINED = "combined"
    # method: the keys beside auto, joined by "+"; share: their weight, 0 to 1.
    THOROUGH_BLEND = "thorough_blend"
    # (no values) No other method earned a weight.
    THOROUGH_AUTO_ALONE = "thorough_auto_alone"
    # fits: how many are left for the next run.
    OUT_OF_TIME = "out_of_time"
    # Their fallbacks, with method and fallback. The name says what is missing.
    FALLBACK_NO_RELATED = "fallback_no_related"
    FALLBACK_UNRELATED = "fallback_unrelated"
    FALLBACK_NO_DRIVER = "fallback_no_driver"
    FALLBACK_NO_PLAN = "fallback_no_plan"
    FALLBACK_NO_MEMBERS = "fallback_no_members"
    FALLBACK_OUT_OF_TIME = "fallback_out_of_time"

    # Of the slow methods. The fallbacks have method and fallback, as above.
    # Under half of the periods have demand.
    FALLBACK_MOSTLY_EMPTY = "fallback_mostly_empty"
    # Nearly all periods are equal, so there is no noise to model.
    FALLBACK_UNVARYING = "fallback_unvarying"
    # The optimiser found no best fit.
    FALLBACK_NOT_CONVERGED = "fallback_not_converged"
    # Also package: the optional one to install.
    FALLBACK_NOT_INSTALLED = "fallback_not_installed"
    # (no values) A log or Box-Cox was asked for, and a period has no demand.
    NOT_TRANSFORMED = "not_transformed"

    # Of a replay. method: a slow one; fallback: the one replayed in its place.
    TOO_SLOW_TO_REPLAY = "too_slow_to_replay"

    # About the period.
    # period: the one asked for, of which none with demand has closed; fallback.
    SHORTER_PERIOD = "shorter_period"

    # Why this red zone.
    # margin: lost on a unit short; holding_cost: of a unit for a year.
    LEAST_EXPECTED_COST = "least_expected_cost"
    # The same values. Stock above the yellow zone would cost more than it saves.
    NO_RED_ZONE_NEEDED = "no_red_zone_needed"
    # distribution: the one drawn from; draws; ratio: profit over cost.
    LEAST_MEDIAN_COST = "least_median_cost"
    # days: of history, few for this lead time, so the risk is a rough estimate.
    FEW_ERRORS = "few_errors"
    # sales: the days with demand that sizes were fitted to, in a rare item's record.
    RARE_SALES = "rare_sales"
    # adu; forecast: per day. Demand is taken to be as high as the buffer's ADU.
    ADU_ABOVE_FORECAST = "adu_above_forecast"
    # adu; forecast: per day. The red zone makes up for what the yellow zone lacks.
    ADU_BELOW_FORECAST = "adu_below_forecast"

    # Other rules, and what adjusts a red zone.
    # margin; holding_cost. Weighed by the periodic-review fractile.
    PERIODIC_REVIEW_BALANCE = "periodic_review_balance"
    # service: the target, 0 to 1.
    CYCLE_SERVICE_TARGET = "cycle_service_target"
    FILL_RATE_TARGET = "fill_rate_target"
    # deviation: the standard deviation for one day, in the textbook formula.
    BY_DEMAND_DEVIATION = "by_demand_deviation"
    BY_ERROR_DEVIATION = "by_error_deviation"
    # days; adu.
    DAYS_COVERED = "days_covered"
    # days: of average delay, of standard deviation, or between reviews.
    SUPPLY_LATE = "supply_late"
    SUPPLY_EARLY = "supply_early"
    LEAD_TIME_VARIES = "lead_time_varies"
    REVIEWED_PERIODICALLY = "reviewed_periodically"
    # The limit that bound. wanted: the red zone before it; quantity, days or service.
    FLOOR_QUANTITY = "floor_quantity"
    FLOOR_DAYS = "floor_days"
    FLOOR_SERVICE = "floor_service"
    CAP_QUANTITY = "cap_quantity"
    CAP_DAYS = "cap_days"
    CAP_SERVICE = "cap_service"
    # (no values) In whole units, a top of yellow of 0 never orders stock.
    RAISED_TO_REORDER = "raised_to_reorder"
    CHEAPEST_WITHOUT_STOCK = "cheapest_without_stock"
    # quantity: the order size with the least cost; green: the green zone.
    ECONOMIC_ORDER_QUANTITY = "economic_order_quantity"

    # What a unit short costs, if not its margin.
    SHORTAGE_BY_PENALTY = "shortage_by_penalty"
    SHORTAGE_BY_PARENTS = "shortage_by_parents"
    # factor: an emergency unit's cost over the usual one.
    SHORTAGE_BY_EMERGENCY = "shortage_by_emergency"

    # Why the classic red zone was kept. Only one has values.
    COST_MISSING = "cost_missing"
    PRICE_MISSING = "price_missing"
    # price; cost.
    PRICE_NOT_ABOVE_COST = "price_not_above_cost"
    PENALTY_MISSING = "penalty_missing"
    PARENT_MARGIN_MISSING = "parent_margin_missing"
    EMERGENCY_FACTOR_MISSING = "emergency_factor_missing"
    HOLDING_RATE_MISSING = "holding_rate_missing"
    # Nothing was demanded in the last two years, so there are no errors to size on.
    NO_DEMAND_TO_SIZE = "no_demand_to_size"


@dataclass(frozen=True)
class Note:
    """One reason, flag or fallback: a `Code` and the values that go with it."""

    code: str
    values: Mapping[str, float | int | str] = field(default_factory=dict)
