"""The settings of the red zone, on a policy or a buffer."""

from odoo import fields, models

from ...display import labels
from .inherited import setting

DAYS = (0, 3650)
AMOUNT = (0, 1e12)
SERVICE = (0, 0.9999)


class SizingSettings(models.AbstractModel):
    _name = "ddmrp.forecast.settings"
    _inherit = "ddmrp.forecast.inherited"
    _description = "Buffer Sizing Settings"

    currency_id = fields.Many2one(
        comodel_name="res.currency",
        help="The company's currency, which all costs are in.",
    )
    red_zone_method = setting(
        fields.Selection,
        "classic",
        selection=labels.RED_ZONE_METHODS,
        help="Classic: from the two factors of the buffer profile.\n"
        "Lowest expected cost (recommended): weighs the cost of holding stock against "
        "the cost of running out.\n"
        "Monte Carlo: the level with the least median cost over simulated lead times.\n"
        "Service level: enough to reach a target.\n"
        "Days of cover: a number of days of usage.\n"
        "Periodic review (Rahman): a published formula that leans toward more stock.",
    )
    error_distribution = setting(
        fields.Selection,
        "best",
        selection=labels.DISTRIBUTIONS,
        help="The shape that Monte Carlo assumes for the forecast's daily errors.",
    )
    service_target = setting(
        fields.Float,
        0.95,
        limits=(0.5, 0.9999),
        help="The service that the red zone must give.",
    )
    service_measure = setting(
        fields.Selection,
        "cycle",
        selection=[
            ("cycle", "Cycles without running out"),
            ("fill_rate", "Units served from stock"),
        ],
        string="Measured As",
        help="The cycle service level counts order cycles, and the fill rate counts units.",
    )
    service_basis = setting(
        fields.Selection,
        "simulated",
        selection=[
            ("simulated", "A simulation of this buffer"),
            ("error", "Deviation of forecast errors"),
            ("demand", "Deviation of demand"),
        ],
        string="Based On",
        help="The simulation is the most dependable. The two deviations "
        "go into the textbook formula, which assumes that days are independent.",
    )
    cover_days = setting(
        fields.Float,
        7.0,
        limits=DAYS,
        string="Days of Cover",
        help="The red zone holds this many days of usage.",
    )

    shortage_basis = setting(
        fields.Selection,
        "margin",
        selection=[
            ("margin", "Its own margin"),
            ("parents", "Margin of what it goes into"),
            ("penalty", "A fixed penalty"),
            ("emergency", "An emergency supply"),
        ],
        string="A Shortage Costs",
        help="What you lose for each unit that you are short. For a component without a price, "
        "choose the margin of the products that cannot be made without it.",
    )
    when_short = setting(
        fields.Selection,
        "lost",
        selection=[("lost", "The sale is lost"), ("wait", "The customer waits")],
        string="When Out of Stock",
        help="Demand that waits is served from the next delivery, which then runs short "
        "sooner. A production line usually waits, and a shop's customer does not.",
    )
    shortage_penalty = setting(
        fields.Float,
        0.0,
        limits=AMOUNT,
        string="Penalty per Unit",
        help="What each unit short costs you, in the company's currency.",
    )
    emergency_factor = setting(
        fields.Float,
        2.0,
        limits=(1, 1000),
        help="An emergency unit costs this many times the usual unit cost.",
    )
    holding_rate = setting(
        fields.Float,
        0.25,
        limits=(0.0001, 10),
        help="What it costs to keep stock for a year, as a share of its cost.",
    )
    obsolescence_rate = setting(
        fields.Float,
        0.0,
        limits=(0, 10),
        help="The share of the stock that spoils or becomes unsaleable in a year.",
    )
    order_cost = setting(
        fields.Float,
        0.0,
        limits=AMOUNT,
        help="What it costs to place and receive one order, in the company's currency.",
    )
    review_days = setting(
        fields.Float,
        0.0,
        limits=(0, 365),
        string="Review Every (days)",
        help="Only for buffers that are ordered on a fixed rhythm, such as every 7 days. "
        "Between two reviews nothing is to be ordered. 0 means that you can order on any day.",
    )

    lead_time_source = setting(
        fields.Selection,
        "measured",
        selection=[("measured", "As measured"), ("typed", "As typed here")],
        string="Late Supply",
        help="The red zone allows for supply that comes late. Measured takes that from past "
        "receipts and manufacturing orders. To ignore it, type 0 for both figures.",
    )
    typed_lateness = setting(
        fields.Float,
        0.0,
        limits=(0, 365),
        string="Lateness (days)",
        help="How late supply comes on average.",
    )
    typed_spread = setting(
        fields.Float,
        0.0,
        limits=(0, 365),
        string="Spread (days)",
        help="How much the lead time varies: its standard deviation.",
    )

    min_red_qty = setting(
        fields.Float,
        0.0,
        limits=AMOUNT,
        string="At Least (units)",
        help="The smallest red zone.",
    )
    max_red_qty = setting(
        fields.Float,
        0.0,
        limits=AMOUNT,
        string="At Most (units)",
        help="The largest red zone. 0 sets no limit.",
    )
    min_red_days = setting(
        fields.Float,
        0.0,
        limits=DAYS,
        string="At Least (days)",
        help="The smallest red zone, in days of usage.",
    )
    max_red_days = setting(
        fields.Float,
        0.0,
        limits=DAYS,
        string="At Most (days)",
        help="The largest red zone, in days of usage. 0 sets no limit.",
    )
    min_service = setting(
        fields.Float,
        0.0,
        limits=SERVICE,
        string="At Least (service)",
        help="The least share of order cycles that must pass without running out.",
    )
    max_service = setting(
        fields.Float,
        0.0,
        limits=SERVICE,
        string="At Most (service)",
        help="Hold no stock to avoid running out in more than this share of order cycles. "
        "0 sets no limit.",
    )
    whole_units = setting(
        fields.Selection,
        "auto",
        selection=[("auto", "If counted in units"), ("yes", "Always"), ("no", "Never")],
        string="Whole Numbers",
        help="Round the zones to whole units. Goods that are weighed or measured are not rounded.",
    )
