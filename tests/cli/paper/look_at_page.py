"""Opens report.html offline in headless Chromium, at a desk and on a phone, and prints what can be seen."""

import json
import pathlib
import shutil
import subprocess

from playwright.sync_api import sync_playwright

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
ON_SCREEN = """selector => [...document.querySelectorAll(selector)]
    .filter(part => part.checkVisibility() && part.getBoundingClientRect().bottom <= innerHeight)
    .map(part => part.textContent)"""

with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
    page, complaints, requests = browser.new_page(offline=True, viewport={"width": 1200, "height": 800}), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url.rsplit("/", 1)[-1]))
    page.goto(pathlib.Path("report.html").resolve().as_uri())
    seen = {
        "height": page.evaluate("document.documentElement.scrollHeight"),
        "pictures_on_first_screen": len(page.evaluate(ON_SCREEN, "svg")),
        "first_screen": " ".join(page.evaluate(ON_SCREEN, "th, td")),
        "visible": page.inner_text("body"),
    }
    page.pdf(path="printed.pdf")
    printed = subprocess.run(["pdftotext", "printed.pdf", "-"], capture_output=True, text=True, check=True)
    page.set_viewport_size({"width": 360, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    seen["phone_width"] = page.evaluate("document.documentElement.scrollWidth")
    print(json.dumps({**seen, "printed": " ".join(printed.stdout.split()), "complaints": complaints, "requests": requests}))
