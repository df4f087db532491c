"""Works the calculator of some reports in headless Chromium, and prints what it shows after each move."""

import json
import pathlib
import shutil

from playwright.sync_api import sync_playwright

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def use(browser, folder):
    page, complaints, requests, states = browser.new_page(offline=True), [], [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url.rsplit("/", 1)[-1]))
    page.goto(pathlib.Path(folder, "report.html").resolve().as_uri())

    def look():
        fields = page.locator("#calculator :is([type=number], select)").all()
        outputs = page.locator("#calculator output").all()
        shown = [{"text": o.inner_text(), "value": float(o.get_attribute("data-value"))} for o in outputs]
        warns = page.locator("#calculator .warning").is_visible()
        states.append({"fields": [field.input_value() for field in fields], "outputs": shown, "warns": warns})

    look()
    sliders = page.locator("#calculator [type=range]")
    sliders.nth(0).scroll_into_view_if_needed()
    box = sliders.nth(0).bounding_box()
    y = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.8 * box["width"], y, steps=3)
    page.mouse.up()
    look()
    sliders.nth(1).press("End")
    look()
    page.locator("#calculator select").select_option(index=1)
    look()
    page.locator("#calculator [type=number]").nth(0).fill("1.2")
    look()
    return {"complaints": complaints, "requests": requests, "states": states}


with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
    print(json.dumps({kind: use(chromium, kind) for kind in ("power", "quadratic", "gp")}))
