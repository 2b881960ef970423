"""Events: their effects are learned, taken out of the history, and put on coming dates."""

import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from dateutil.easter import easter

from odoo.addons.ddmrp_forecast import engine
from odoo.addons.ddmrp_forecast.engine import DemandRequest, Event
from odoo.addons.ddmrp_forecast.engine.analysis.replay.planning import make_plans
from odoo.addons.ddmrp_forecast.engine.forecasting.demand import period_histories

START = date(2021, 1, 4)
DAYS = 735
PROMOTIONS = (*range(40, 720, 61), DAYS + 10)
OFFICE = engine.WorkCalendar((True,) * 5 + (False,) * 2)


def day(index):
    return START + timedelta(int(index))


def events_on(firsts, length=7, name="Promotion"):
    return tuple(Event(name, day(n), day(n + length - 1)) for n in firsts)


def promoted(level=20.0, factor=3.0, firsts=PROMOTIONS, dip=1.0, seed=0, **values):
    rate = np.full(DAYS, 1.0) * level
    for first, own in zip(firsts, np.resize(factor, len(firsts)), strict=True):
        rate[first : first + 7] *= own
        rate[first + 7 : first + 14] *= dip
    daily = np.random.default_rng(seed).poisson(rate)
    return DemandRequest(START, daily, events=events_on(firsts), lead_time=14, **values)


def lent(factor):
    return (engine.EventEffect("Promotion", factor=factor),)


def forecast(request):
    return engine.forecast_demand([request])[0]


def red_zone(outlook):
    on = outlook.today + timedelta(60)
    sizing = engine.Sizing(
        "service_level", lead_time=14, adu=outlook.adu(on, 14), on=on
    )
    return engine.size_red_zones([outlook], [sizing])[0].quantity


@pytest.mark.parametrize("period", ["day", "week", "month"])
@pytest.mark.parametrize("factor", [0.1, 0.5, 3.0])
def test_the_effect_falls_on_the_exact_days(period, factor):
    outlook = forecast(promoted(factor=factor, period=period))
    ahead = [outlook.adu(day(DAYS + n), 1) for n in range(25)]
    assert ahead == pytest.approx([20] * 10 + [20 * factor] * 7 + [20] * 8, rel=0.2)
    (effect,) = outlook.event_effects
    assert (effect.count, effect.factor) == (12, pytest.approx(factor, rel=0.2))
    assert outlook.period == period
    assert outlook.baseline_rates().adu(day(DAYS + 10), 7) == pytest.approx(20, rel=0.1)


@pytest.mark.parametrize("factor", [4.0, (2.0, 8.0, 3.0)])
@pytest.mark.parametrize("firsts", [PROMOTIONS[:-1], (700,), (650, 725)])
def test_past_promotions_inflate_neither_the_adu_nor_the_red_zone(firsts, factor):
    request = promoted(factor=factor, firsts=firsts)
    outlook, plain = forecast(request), forecast(promoted(firsts=()))
    assert outlook.adu(outlook.today, 14) == pytest.approx(20, rel=0.08)
    assert red_zone(outlook) < 1.3 * red_zone(plain)


def test_a_dip_after_promotions_is_learned():
    outlook = forecast(promoted(dip=0.5))
    assert outlook.adu(day(DAYS + 17), 7) == pytest.approx(10, rel=0.15)
    assert outlook.adu(day(DAYS + 24), 7) == pytest.approx(20, rel=0.1)


@pytest.mark.parametrize("usual", [5, 0])
@pytest.mark.parametrize("years", [4, 2, 1])
@pytest.mark.parametrize("span", [(0, 0), (14, 1)], ids=["the day", "the two weeks"])
def test_the_weeks_before_easter(span, years, usual):
    sundays = [easter(year) for year in range(2025 - years, 2026)]
    start, today = date(2025 - years, 1, 1), sundays[-1] - timedelta(17)
    rate = np.full((today - start).days, float(usual))
    for sunday in sundays[:-1]:
        rate[(sunday - start).days - 14 : (sunday - start).days] = 60
    events = [Event("Easter", *(s - timedelta(n) for n in span)) for s in sundays]
    daily = np.random.default_rng(1).poisson(rate)
    outlook = forecast(DemandRequest(start, daily, events=events, lead_time=14))
    assert outlook.adu(today, 14) == pytest.approx(48, rel=0.1)
    assert outlook.adu(date(2025, 6, 1), 14) == pytest.approx(usual, abs=1)
    assert np.nanmax(outlook.record.daily) < 25
    assert red_zone(outlook) < 40


def test_holidays_without_an_effect_leave_the_forecast_alone():
    holidays = [
        event
        for n in range(10, 365, 36)
        for event in events_on(range(n, DAYS + 365, 365), 1, f"Holiday {n}")
    ]
    for seed in range(5):
        request = promoted(firsts=(), seed=seed)
        request.daily[[300, 500]] = 900
        outlook = forecast(replace(request, events=holidays))
        year = outlook.rates().daily(np.arange(364))
        usual = outlook.baseline_rates().daily(np.arange(364))
        assert np.abs((year / usual).reshape(-1, 14).mean(axis=1) - 1).max() < 0.1
        assert np.nanmax(outlook.record.daily) > 800


def test_overlapping_kinds_multiply():
    request = promoted(factor=2.0)
    fairs = (103, 200, 286, 400, 500, DAYS + 12)
    for first in fairs[:-1]:
        request.daily[first : first + 2] *= 3
    events = request.events + events_on(fairs, 2, "Fair")
    outlook = forecast(replace(request, events=events))
    assert outlook.adu(day(DAYS + 10), 2) == pytest.approx(40, rel=0.15)
    assert outlook.adu(day(DAYS + 12), 2) == pytest.approx(120, rel=0.15)


def test_the_effect_follows_a_growing_item():
    outlook = forecast(promoted(level=np.linspace(50, 200, DAYS), factor=2.0))
    assert outlook.adu(day(DAYS + 10), 7) == pytest.approx(400, rel=0.08)


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_closed_days_are_skipped(period):
    calendar = replace(OFFICE, holidays={day(DAYS + 1)})
    request = promoted(calendar=calendar, period=period)
    request.daily[np.arange(DAYS) % 7 > 4] = 0
    outlook = forecast(request)
    assert outlook.adu(day(DAYS + 10), 5) == pytest.approx(60, rel=0.15)
    assert outlook.adu(day(DAYS + 9), 1) == pytest.approx(20, rel=0.15)
    assert outlook.adu(day(DAYS + 17), 1) == pytest.approx(20, rel=0.15)


def test_other_items_count_until_the_item_has_seen_enough():
    def expected(firsts):
        request = promoted(factor=2.0, firsts=firsts, event_priors=lent(4))
        return forecast(request).adu(day(DAYS + 10), 7) / 20

    assert expected(PROMOTIONS[-1:]) == pytest.approx(4, rel=0.1)
    assert expected(PROMOTIONS[-2:]) == pytest.approx(3, rel=0.1)
    assert expected(PROMOTIONS) == pytest.approx(2.1, rel=0.1)
    unseen = forecast(promoted(firsts=PROMOTIONS[-1:]))
    assert unseen.rates().adu(day(DAYS + 10), 7) == pytest.approx(20, rel=0.1)


def test_the_planner_overrules_the_coming_effect_only():
    request = promoted()
    typed = [replace(event, factor=1.5) for event in request.events]
    outlook = forecast(replace(request, events=typed))
    assert outlook.adu(day(DAYS + 10), 7) == pytest.approx(30, rel=0.1)
    assert outlook.record.to_dict() == forecast(request).record.to_dict()


def test_no_backtest_learns_from_its_future():
    request = promoted(dip=0.6, period="week")
    changed = request.daily.copy()
    changed[470:] = promoted(factor=9.0, dip=2.0, seed=1).daily[470:]
    later = replace(request, daily=changed, event_priors=lent(7))
    first, second = (period_histories([one])[0].rates for one in (request, later))
    assert first[: 470 // 7].tolist() == second[: 470 // 7].tolist()
    first, second = forecast(request).record, forecast(later).record
    early = np.arange(140, 470 - (DAYS - len(first.daily)))
    assert first.predicted(early, 14) == pytest.approx(
        second.predicted(early, 14), rel=1e-3
    )


def test_events_are_not_overrides_and_are_stored():
    request = promoted()
    outlook = forecast(request)
    stored = engine.Outlook.from_dict(json.loads(json.dumps(outlook.to_dict())))
    chart = stored.chart()
    assert chart == outlook.chart()
    assert stored.event_effects == outlook.event_effects
    assert not chart.overridden
    assert not stored.rates().overrides
    assert sum(chart.forecast[:4]) == pytest.approx(28 * stored.adu(stored.today, 28))
    assert chart.history == pytest.approx(request.daily.reshape(-1, 7).sum(axis=1))
    assert max(chart.used) < 190 < max(chart.history)
    assert stored.periods()[6].reason == "event"
    override = engine.Override(day(DAYS), day(DAYS + 30), percent=1)
    doubled = forecast(replace(request, overrides=(override,)))
    assert doubled.adu(doubled.today, 14) == pytest.approx(
        2 * stored.adu(day(DAYS), 14)
    )


def test_untidy_histories_give_sane_results_whatever_the_batch():
    rng = np.random.default_rng(0)
    requests = []
    for _ in range(120):
        count = int(rng.choice([0, 1, 3, 9, 40, 200, 800]))
        daily = rng.poisson(rng.choice([0, 0.03, 1, 50]), count).astype(float)
        daily[rng.random(count) < rng.choice([0, 0.5])] = rng.choice([np.nan, -3])
        events = [
            event
            for name in rng.choice(list("abc"), rng.integers(1, 6))
            for event in events_on(
                rng.integers(-50, count + 60, 3), rng.choice([1, 7, 900]), str(name)
            )
        ]
        requests.append(
            DemandRequest(
                START,
                daily,
                rng.choice([OFFICE, engine.WorkCalendar()]),
                str(rng.choice(["auto", "day", "month"])),
                events=events,
            )
        )
    outlooks = engine.forecast_demand(requests)
    for request, outlook in zip(requests, outlooks, strict=True):
        json.dumps(outlook.to_dict(), allow_nan=False)
        most = np.nanmax(request.daily, initial=0)
        assert 0 <= outlook.adu(outlook.today, 30) <= 5 * most
        assert np.isfinite(outlook.chart().high).all()
    for n in range(0, 120, 17):
        assert forecast(requests[n]).to_dict() == outlooks[n].to_dict()


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (("", START, START), "name"),
        (("Fair", day(1), START), "event"),
        (("Fair", START, START, -1), "factor"),
    ],
)
def test_a_bad_event_is_refused(values, cause):
    with pytest.raises(engine.EngineError, match=cause):
        Event(*values)


@pytest.mark.parametrize("span", [7, 35])
def test_an_event_inside_a_coarse_figure(span):
    request = promoted(firsts=PROMOTIONS[::2], factor=4.0)
    daily = np.repeat(request.daily.reshape(-1, span).mean(axis=1), span)
    outlook = forecast(replace(request, daily=daily, spans=np.full(DAYS, span)))
    assert outlook.adu(day(DAYS), 10) == pytest.approx(20, rel=0.08)
    assert outlook.adu(day(DAYS + 10), 7) == pytest.approx(80, rel=0.15)
    assert sum(outlook.chart().history) <= daily.sum() * 1.0001


def test_an_event_in_the_categorys_season_is_not_forecast_twice():
    firsts = (17, 381, DAYS + 10)
    old = promoted(firsts=firsts, level=200.0)
    young = promoted(firsts=firsts, seed=1, category=old.daily)
    young.daily[:-100] = 0
    priors = engine.pool_event_effects(engine.event_effects(old))
    outlook = forecast(replace(young, event_priors=priors))
    assert outlook.adu(day(DAYS + 10), 7) == pytest.approx(60, rel=0.15)


def test_a_new_item_borrows_the_days_before_an_event():
    old = promoted(factor=1.0, firsts=(200, 560, DAYS + 20))
    old.daily[190:200] *= 3
    old.daily[550:560] *= 3
    priors = engine.pool_event_effects(engine.event_effects(old))
    young = replace(old, daily=old.daily * (np.arange(DAYS) > 650), event_priors=priors)
    assert forecast(young).adu(day(DAYS + 10), 10) == pytest.approx(60, rel=0.15)


@pytest.mark.parametrize("method", ["arima", "prophet"])
def test_arima_and_prophet_take_events_as_regressors(method):
    sale = (np.arange(64) % 9 == 7).astype(float)
    history = np.random.default_rng(0).poisson(100 * (1 + sale[:60]))
    context = engine.Context(events={"Sale": sale, "Twin": sale})
    (result,) = engine.forecast([history], 4, 12, method, contexts=[context])
    assert result.details["statistics"]["events"] == "Sale"
    assert result.mean == pytest.approx(100 * (1 + sale[60:]), rel=0.12)
    outlook = forecast(promoted(method=method, period="month"))
    assert outlook.method == method
    assert outlook.adu(day(DAYS + 10), 7) == pytest.approx(60, rel=0.15)


def test_a_replay_knows_the_dates_of_events_but_not_their_later_effects():
    request = promoted(firsts=(600, 700), factor=5.0, event_priors=lent(5))
    request = replace(
        request, events=[replace(one, factor=5) for one in request.events]
    )
    case = engine.ReplayCase(
        request, engine.Sizing("classic", lead_time=7, adu=20), 150
    )
    (plan,) = make_plans([replace(case, adu=engine.AduRule(forecast_share=1))])
    assert plan.adu[599 - case.first] == pytest.approx(20, rel=0.1)
    assert plan.adu[700 - case.first] == pytest.approx(100, rel=0.15)
