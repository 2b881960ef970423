# License LGPL-3.0 or later (https://www.gnu.org/licenses/lgpl.html).
{
    "name": "DDMRP Forecast",
    "summary": "ADU from a tested forecast, red zone from a cost function",
    "version": "19.0.1.0.0",
    "license": "LGPL-3",
    "author": "The ddmrp_forecast authors",
    "category": "Supply Chain/Inventory",
    "depends": ["ddmrp"],
    "external_dependencies": {"python": ["numpy", "pandas", "scipy", "statsmodels"]},
    "data": [],
    "installable": True,
}
