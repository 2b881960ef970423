"""Visit every screen of the demo. Arguments: Chromium, address, database, folder, width.

Any further arguments name the only visits to make.

It changes the database, so bin/screenshots gives it a copy.
"""

import sys
from pathlib import Path

from camera import HEIGHT, Camera
from playwright.sync_api import Error, sync_playwright

PLANNER = "planner"
LISTS = (
    *("to_review", "exceptions", "planning", "overrides", "accuracy"),
    *("runs", "policies", "events", "closures"),
)
# These have no entry in a planner's menu.
TECHNICAL = ("decisions", "results", "drivers", "months")
CELL = ".o_data_row .o_data_cell"
SALES = "Product,Date,Quantity\n" + "".join(
    f"{item},2019-{month:02},{100 + 7 * month}\n"
    for item in ("WOR-305", "Unknown item")
    for month in range(1, 13)
)
QUIET = ("gpu", "background-networking", "component-update", "sync", "quic")


def tick(camera: Camera, *products: str) -> None:
    camera.menu("planning")
    for product in products:
        camera.click(f".o_data_row:has-text('{product}') .o_list_record_selector input")


def open_buffer(camera: Camera, product: str) -> None:
    camera.menu("planning")
    camera.click(f".o_data_row:has-text('{product}') [name=product_id]")


def choose_action(camera: Camera, name: str) -> None:
    camera.click(".o_control_panel .o_cp_action_menus button:has(.fa-cog)")
    camera.click(f".dropdown-item:has-text('{name}')")


def menus(camera: Camera) -> None:
    camera.menu("overview")
    camera.shoot("overview", "section[name=colours]")
    camera.click("[data-menu-xmlid='ddmrp_forecast.menu_root']")
    camera.shoot("menu", most=HEIGHT)
    camera.page.keyboard.press("Escape")
    for name in LISTS:
        camera.menu(name)
        camera.shoot(name, most=HEIGHT)
        if name in ("to_review", "policies"):
            camera.click(CELL)
            camera.shoot_tabs(name, ".o_form_view")
        elif name in ("runs", "events"):
            camera.click(CELL)
            camera.shoot(f"{name}-form", ".o_form_view", most=HEIGHT)


def buying(camera: Camera) -> None:
    camera.log_in("admin")
    camera.go("/odoo/buffer-planning")
    camera.menu("orders")
    camera.shoot("orders", most=HEIGHT)
    camera.click(".o_data_row:has-text('Sample Lighting') [name=display_name]")
    camera.press("action_fill")
    camera.shoot("order", ".o_form_view")
    camera.click("h1 a")
    camera.click(".nav-link[name=ddmrp_supply]")
    camera.shoot("vendor-terms")
    camera.menu("orders")
    if camera.page.locator(
        transfer := ".o_data_row:has-text('Transfer today')"
    ).count():
        camera.click(f"{transfer} [name=display_name]")
        camera.shoot("transfer", ".o_form_view")
        camera.menu("orders")
    camera.click("button:has-text('Orders to Change')")
    camera.shoot("order-changes", most=HEIGHT)
    changes = camera.call("ddmrp.forecast.order.change", "search", [])
    letter = (
        f"/report/pdf/ddmrp_forecast.order_changes_report/{','.join(map(str, changes))}"
    )
    printed = camera.page.request.get(letter, timeout=180_000).body()
    (camera.folder / "letter.pdf").write_bytes(printed)
    if not printed.startswith(b"%PDF"):
        raise RuntimeError("The letter did not print.")
    camera.log_in(PLANNER)
    camera.go("/odoo/buffer-planning")


def technical(camera: Camera) -> None:
    for name in TECHNICAL:
        camera.go(f"/odoo/action-ddmrp_forecast.action_{name}")
        camera.shoot(name, most=HEIGHT)
    camera.go("/odoo/buffer-planning")


def buffer(camera: Camera) -> None:
    open_buffer(camera, "Garden Hose")
    camera.shoot("buffer", "[name=forecast_chart] canvas", most=930)
    camera.shoot_tabs("buffer", ".o_ddmrp_pages")
    camera.click(".nav-link[name=ahead]")
    camera.shoot("buffer-ahead", most=HEIGHT + 20)
    camera.press("action_red_zone_calculator")
    camera.shoot("calculator", ".modal canvas")
    open_buffer(camera, "Larch Board")
    camera.shoot("buffer-driver")


def statistics(camera: Camera) -> None:
    open_buffer(camera, "Drive Belt")
    camera.click(".nav-link[name=red_zone_cost]")
    camera.shoot("buffer-late", ".o_ddmrp_lead", most=1250)
    open_buffer(camera, "Garden Hose")
    camera.click("summary:has-text('Choose the method')")
    camera.press("action_suggest_related")
    camera.shoot("related")
    camera.close_dialogs()
    camera.click("[name=forecast_result_id] a")
    camera.click(".nav-link[name=diagnostics]")
    camera.shoot("diagnostics", ".o_ddmrp_pictures canvas")
    camera.menu("planning")
    camera.click("thead .o_list_record_selector input")
    choose_action(camera, "Chart Demand and Errors")
    camera.shoot("portfolio", ".modal canvas")


def demand_review(camera: Camera) -> None:
    camera.menu("figures")
    camera.click(".o_ddmrp_review button[aria-expanded=false]")
    cell = camera.page.locator(".o_ddmrp_review [data-month='2'] input").nth(1)
    cell.fill("+10%")
    cell.press("Enter")
    camera.shoot("demand_review", ".o_ddmrp_typed", most=HEIGHT)
    camera.press("preview")
    camera.shoot("demand_review-preview", ".modal")
    camera.close_dialogs()
    camera.press("discard")
    with camera.page.expect_download() as download:
        camera.press("export")
    camera.page.set_input_files(".o_input_file", download.value.path())
    camera.page.wait_for_selector(".modal:has-text('No figure differs')")
    camera.close_dialogs()
    camera.press("figures")
    camera.shoot("figures", ".o_graph_view", most=HEIGHT)


def looking_ahead(camera: Camera) -> None:
    for name, product in (("ending", "Corded Drill"), ("component", "Fitting Kit")):
        open_buffer(camera, product)
        camera.shoot(f"buffer-{name}")
    camera.menu("overrides")
    camera.click(".o_control_panel button:has-text('Override Many Buffers')")
    camera.shoot("bulk_override", ".modal")
    camera.menu("planning")
    camera.menu("plan")
    camera.shoot("plan", ".modal")
    camera.press("action_plan")
    camera.shoot("plan-pivot", ".o_pivot")
    camera.press("other_plan")
    camera.shoot("plan-cash", ".o_pivot", most=HEIGHT)


def results(camera: Camera) -> None:
    camera.menu("overview")
    camera.shoot("overview-service", "section[name=service] canvas")
    camera.press("outcome")
    camera.press("action_compute")
    camera.shoot("outcome", ".modal [name=saving_summary]")
    camera.close_dialogs()
    camera.press("verdicts")
    camera.shoot("verdicts", ".o_pivot", most=HEIGHT)


def history(camera: Camera) -> None:
    open_buffer(camera, "Packing Tape")
    if not camera.page.locator("button[name=action_review_history]").is_visible():
        camera.click(".o_button_more")
    camera.press("action_review_history")
    camera.shoot("history", "[name=chart] canvas", most=920)
    camera.press("action_edit")
    camera.shoot("history-edit", ".modal")


def run_forecast(camera: Camera) -> None:
    tick(camera, "Bird Feeder", "Pruning Shears", "Safety Glasses")
    camera.click(".o_control_panel button:has-text('Run Forecast')")
    camera.shoot("run_forecast", ".modal")
    camera.press("action_preview")
    camera.shoot("run_forecast-preview", ".modal [name=old_red]")
    camera.click(".modal [name=old_red]")
    camera.shoot("run_forecast-why", ".modal canvas")


def what_if(camera: Camera) -> None:
    tick(camera, "Bird Feeder", "Safety Glasses")
    camera.click(".o_control_panel button:has-text('What If')")
    camera.shoot("what_if", ".modal")
    camera.press("action_replay")
    camera.page.wait_for_selector(".modal canvas")
    camera.shoot_tabs("what_if", ".modal")


def actions(camera: Camera) -> None:
    tick(camera, "Leaf Rake")
    choose_action(camera, "Compare Methods")
    camera.shoot("compare", ".modal")
    camera.press("action_compare")
    camera.page.wait_for_selector(".modal [name=line_ids]")
    camera.shoot_tabs("compare", ".modal")
    tick(camera, "Leaf Rake")
    choose_action(camera, "Stop Using the Forecast")
    camera.shoot("stop", ".modal")


def phone(camera: Camera) -> None:
    wide, camera.width = camera.width, 390
    camera.page.set_viewport_size({"width": camera.width, "height": HEIGHT})
    try:
        for name in ("to_review", "exceptions"):
            camera.go(f"/odoo/action-ddmrp_forecast.action_{name}")
            camera.shoot(f"phone-{name}", ".o_kanban_view", most=HEIGHT)
    finally:
        camera.width = wide
        camera.page.set_viewport_size({"width": wide, "height": HEIGHT})
    camera.go("/odoo/buffer-planning")


def importing(camera: Camera) -> None:
    camera.menu("demand_imports")
    camera.click(".o_control_panel button:has-text('Import')")
    camera.shoot("import", ".modal")
    file = {"name": "sales.csv", "mimeType": "text/csv", "buffer": SALES.encode()}
    camera.page.set_input_files(".modal input[type=file]", file)
    camera.settle()
    camera.press("action_preview")
    camera.page.wait_for_selector(".modal .o_notebook")
    camera.shoot_tabs("import", ".modal")
    if camera.page.locator(".modal [name=leave_out]").count():
        camera.click(".modal [name=leave_out] input")
    camera.press("action_import")
    camera.shoot("import-done", "button[name=action_forecast]")
    for name, button in (("demand_history", "Rows"), ("demand_seasons", "Seasons")):
        camera.menu("demand_imports")
        camera.shoot("demand_imports", most=HEIGHT)
        camera.click(f".o_control_panel button:has-text('{button}')")
        camera.shoot(name, most=HEIGHT)
    camera.click(".o_list_button_add")
    camera.shoot("demand_seasons-form", ".o_form_view")
    camera.click(".o_form_button_cancel")


def get_started(camera: Camera) -> None:
    camera.menu("get_started")
    camera.shoot("start-pick")
    camera.press("action_check")
    camera.shoot("start-check", "button[name=action_replay]")
    camera.press("action_replay")
    camera.page.wait_for_selector(".modal canvas", timeout=180_000)
    camera.close_dialogs()
    camera.shoot("start-replay")
    camera.press("action_switch")
    camera.click(".modal-footer .btn-primary")
    camera.shoot("start-switched", "button[name=action_open_buffers]")


def placement(camera: Camera) -> None:
    """Only an inventory administrator can archive the reordering rules."""
    camera.log_in("admin")
    camera.go("/odoo/action-ddmrp_forecast.action_placement")
    camera.shoot("placement-pick", "button[name=action_advise]")
    camera.press("action_advise")
    camera.page.wait_for_selector("button[name=action_create]", timeout=300_000)
    camera.page.wait_for_selector(".o_notification", state="detached")
    camera.shoot("placement", most=HEIGHT + 200)
    camera.press("action_create")
    camera.click(".modal-footer .btn-primary")
    camera.shoot("placement-created", "button[name=action_undo]", most=HEIGHT)


def configuration(camera: Camera) -> None:
    """The screens that a buffer maintainer cannot open."""
    camera.log_in("admin")
    method = reference(camera, "ddmrp_forecast", "adu_method_auto")
    camera.go(f"/odoo/product.adu.calculation.method/{method}")
    camera.shoot("adu_method")
    camera.go("/odoo/action-stock.action_stock_config_settings")
    camera.click(".settings_tab .tab:has-text('DDMRP')")
    camera.page.locator("[name=ddmrp_retention_days]").scroll_into_view_if_needed()
    camera.shoot("settings", most=HEIGHT)
    warehouse = reference(camera, "stock", "warehouse0")
    camera.go(f"/odoo/stock.warehouse/{warehouse}")
    camera.shoot("warehouse", "[name=forecast_tz]")
    module = reference(camera, "base", "module_ddmrp_forecast")
    camera.go(f"/odoo/ir.module.module/{module}")
    camera.shoot("apps", "[name=description_html]")


def reference(camera: Camera, module: str, name: str) -> int:
    return int(camera.call("ir.model.data", "check_object_reference", module, name)[1])


def visit_all(camera: Camera, only: tuple[str, ...]) -> None:
    camera.log_in("admin")
    group = reference(camera, "ddmrp", "group_stock_buffer_maintainer")
    user = {"name": "Planner", "login": PLANNER, "password": PLANNER, "tz": "UTC"}
    if not camera.call("res.users", "search", [["login", "=", PLANNER]]):
        camera.call("res.users", "create", user | {"group_ids": [[4, group]]})
    camera.log_in(PLANNER)
    lost = True
    for visit in (
        *(menus, technical, buffer, statistics, looking_ahead, results, history),
        *(run_forecast, what_if, actions, phone, importing, get_started),
        *(buying, placement, demand_review, configuration),
    ):
        if only and visit.__name__ not in only:
            continue
        print(f"  {visit.__name__}", flush=True)
        try:
            if lost:
                camera.go("/odoo/buffer-planning")
            visit(camera)
            lost = False
        except (Error, RuntimeError) as error:
            camera.problems.append(f"{visit.__name__}: {error}")
            camera.page.screenshot(path=camera.folder / f"failed-{visit.__name__}.png")
            lost = True


def main(
    chromium: str, address: str, database: str, folder: str, width: str, *only: str
) -> int:
    Path(folder).mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=[f"--disable-{name}" for name in QUIET]
        )
        size = {"width": int(width), "height": HEIGHT}
        page = browser.new_page(base_url=address, viewport=size)
        camera = Camera(page, database, Path(folder), int(width))
        visit_all(camera, only)
    print("\n".join(camera.problems) or "Every screen opened without an error.")
    return int(bool(camera.problems))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
