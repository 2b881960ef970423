"""A browser page that waits for Odoo, takes pictures and notes what goes wrong."""

from collections import Counter
from io import BytesIO
from pathlib import Path
from typing import Any

from PIL import Image

HEIGHT = 720
TALLEST = 1500
_HIDDEN_HEIGHT = """() => Math.max(0, ...[...document.querySelectorAll(
    document.querySelector('.modal') ? '.modal-body' : '.o_content, .o_form_sheet_bg, .o_action'
)].map((box) => box.scrollHeight - box.clientHeight))"""


def save_small(picture: bytes, file: Path) -> None:
    """Save the picture with 256 colours, which is plenty for a screen."""
    image = Image.open(BytesIO(picture)).convert("RGB")
    small = image.quantize(method=Image.Quantize.MAXCOVERAGE)
    # Each palette colour becomes the commonest of the colours that it replaces.
    # Otherwise pale greys would be tinted.
    pixels = Counter(
        zip(small.tobytes(), *map(Image.Image.tobytes, image.split()), strict=True)
    )
    palette = bytearray(3 * 256)
    for (index, *colour), _count in reversed(pixels.most_common()):
        palette[3 * index : 3 * index + 3] = colour
    small.putpalette(palette)
    small.save(file, optimize=True)


class Camera:
    def __init__(self, page: Any, database: str, folder: Path, width: int) -> None:
        self.page, self.database = page, database
        self.folder, self.width = folder, width
        self.problems: list[str] = []
        self._pending: set[Any] = set()
        page.on("console", self._on_console)
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", self._on_request)
        for ended in ("requestfinished", "requestfailed"):
            page.on(ended, lambda request: self._pending.discard(request))

    def _on_console(self, message: Any) -> None:
        if message.type == "error":
            self.problems.append(f"{self.page.url}: {message.text}")

    def _on_request(self, request: Any) -> None:
        # The browser never reports the request for a web worker's script as finished.
        if "worker" not in request.url:
            self._pending.add(request)

    def _post(self, path: str, **params: Any) -> Any:
        answer = self.page.request.post(path, data={"params": params}).json()
        if "error" in answer:
            raise RuntimeError(answer["error"]["data"]["message"])
        return answer.get("result")

    def call(self, model: str, method: str, *args: Any) -> Any:
        path = "/web/dataset/call_kw"
        return self._post(path, model=model, method=method, args=args, kwargs={})

    def log_in(self, login: str) -> None:
        """Log in. In the demo, each user's password is the same as the login."""
        self.page.goto("about:blank")
        path = "/web/session/authenticate"
        self._post(path, db=self.database, login=login, password=login)

    def go(self, path: str) -> None:
        self._pending.clear()
        self.page.goto(path, timeout=180_000)
        self.page.wait_for_selector(".o_action", timeout=180_000)
        self.settle()

    def settle(self) -> None:
        """Wait until the page has sent no request for a moment."""
        quiet = 0
        for _ in range(1200):
            self.page.wait_for_timeout(100)
            quiet = 0 if self._pending else quiet + 1
            if quiet == 3:
                return
        raise RuntimeError("Odoo did not come to rest.")

    def click(self, selector: str) -> None:
        self.page.locator(f"{selector} >> visible=true").first.click()
        self.settle()

    def press(self, button: str) -> None:
        """Press the button of that name, in the topmost dialog if there is one."""
        dialog = ".o_dialog:not(.o_inactive_modal)"
        within = dialog if self.page.locator(dialog).count() else ""
        self.click(f"{within} button[name={button}]")

    def close_dialogs(self) -> None:
        for _ in range(self.page.locator(".modal").count()):
            self.click(".o_dialog:not(.o_inactive_modal) .modal-header .btn-close")

    def menu(self, name: str) -> None:
        self.close_dialogs()
        self.page.click("[data-menu-xmlid='ddmrp_forecast.menu_root']")
        self.click(f"[data-menu-xmlid='ddmrp_forecast.menu_{name}']")

    def shoot(self, name: str, ready: str = ".o_action", most: int = TALLEST) -> None:
        """Take a picture once ``ready`` shows. Include scrolled content, up to a limit."""
        self.page.wait_for_selector(ready)
        self.page.mouse.move(0, 0)
        self._resize(min(HEIGHT + self.page.evaluate(_HIDDEN_HEIGHT), most))
        self.settle()
        if self.page.locator(".o_error_dialog").count():
            self.problems.append(f"{name}: {self.page.inner_text('.o_error_dialog')}")
        save_small(self.page.screenshot(), self.folder / f"{name}.png")
        self._resize(HEIGHT)

    def _resize(self, height: int) -> None:
        self.page.set_viewport_size({"width": self.width, "height": height})

    def shoot_tabs(self, name: str, notebook: str) -> None:
        """Take a picture of each tab of the first notebook that matches."""
        tabs = self.page.locator(f"{notebook} .o_notebook_headers").first
        for tab in tabs.locator(".nav-link").all():
            tab.click()
            self.settle()
            self.shoot(f"{name}-{tab.get_attribute('name')}")
