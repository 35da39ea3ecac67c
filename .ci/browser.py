"""Opens mindgap's HTML pages in headless Chromium, and uses them by keyboard and pointer.

Usage: browser.py FOLDER, where FOLDER has doors.html, long.html and hostile.html. Screenshots are left there.
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# Chromium reads commands from descriptor 3 and answers on 4.
LAUNCH = 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'
FLAGS = ["--headless", "--disable-gpu", "--disable-background-networking", "--remote-debugging-pipe"]
if os.geteuid() == 0:
    FLAGS.append("--no-sandbox")  # Chromium does not start as root otherwise
KEY_CODES = {"Tab": 9, "Home": 36, "End": 35, "ArrowRight": 39}
CAPTION = "document.querySelector('output').textContent"
LIT_MODES = "[...document.querySelectorAll('[data-mode].lit')].map(mode => mode.textContent.trim())"


class Browser:
    """One tab, driven over the DevTools protocol."""

    def __init__(self, profile: str) -> None:
        command = ["sh", "-c", LAUNCH, "sh", *FLAGS, f"--user-data-dir={profile}", "about:blank"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread = b""
        self.calls = 0
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ["Page", "Runtime", "Network", "Log"]:
            self.call(f"{domain}.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=1100, height=1000, deviceScaleFactor=1, mobile=False)

    def receive(self) -> dict[str, Any]:
        assert self.process.stdout
        while b"\0" not in self.unread:
            more = self.process.stdout.read(1 << 20)
            assert more, "Chromium has exited"
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        self.events.append(message)
        return message

    def call(self, method: str, **params: Any) -> Any:
        assert self.process.stdin
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            pass
        assert "error" not in message, message
        return message["result"]

    def seen(self, method: str) -> list[Any]:
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()
        requests = [event["request"]["url"] for event in self.seen("Network.requestWillBeSent")]
        assert [url for url in requests if not url.startswith("data:")] == [page.as_uri()], requests
        height = self.evaluate("document.documentElement.scrollHeight")
        clip = {"x": 0, "y": 0, "width": 1100, "height": min(height, 6000), "scale": 1}
        shot = self.call("Page.captureScreenshot", captureBeyondViewport=True, clip=clip)
        page.with_suffix(".png").write_bytes(base64.b64decode(shot["data"]))

    def evaluate(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def press(self, key: str) -> None:
        for kind in ["rawKeyDown", "keyUp"]:
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=KEY_CODES[key])

    def tab_to_slider(self) -> None:
        for _ in range(30):
            self.press("Tab")
            if self.evaluate("document.activeElement.type") == "range":
                return
        raise AssertionError("the keyboard does not reach the cursor")


def check_doors(browser: Browser, page: Path) -> None:
    assert page.stat().st_size < 1_000_000
    assert "error" in browser.evaluate(LIT_MODES), "the cursor starts at the violation"
    browser.tab_to_slider()
    browser.press("Home")
    assert browser.evaluate(LIT_MODES) == ["near", "closed", "closed", "idle", "idle"]
    assert "x-1000" in browser.evaluate("document.querySelector('.state').textContent")
    browser.press("ArrowRight")
    assert browser.evaluate(CAPTION).startswith("Step 1 of")
    browser.evaluate("document.querySelector('.diagram').scrollIntoView()")
    box = browser.evaluate("document.querySelector('.diagram svg').getBoundingClientRect().toJSON()")
    browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=box["right"] - 5, y=max(box["top"], 0) + 60)
    assert "error" in browser.evaluate(LIT_MODES), "the pointer moves the cursor"
    printed = browser.call("Page.printToPDF")
    page.with_suffix(".pdf").write_bytes(base64.b64decode(printed["data"]))


def check_long_run(browser: Browser, _: Path) -> None:
    assert browser.evaluate("Number(document.querySelector('input').max)") >= 10_000
    elements = browser.evaluate("document.querySelectorAll('.run *').length")
    assert elements < 5_000, f"{elements} elements: the page must not grow with the run"
    browser.tab_to_slider()
    browser.press("Home")
    assert browser.evaluate(CAPTION).endswith("time 0: start")


def check_hostile_names(browser: Browser, _: Path) -> None:
    assert browser.evaluate("document.querySelectorAll('img, iframe').length") == 0
    assert browser.evaluate("window.injected") is None
    assert "</script><img src=x onerror=injected=1>" in browser.evaluate(LIT_MODES + " + document.body.innerText")


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            for name, check in [("doors", check_doors), ("long", check_long_run), ("hostile", check_hostile_names)]:
                page = folder / f"{name}.html"
                browser.open(page)
                check(browser, page)
                complaints = browser.seen("Runtime.exceptionThrown") + browser.seen("Log.entryAdded")
                assert not complaints, complaints
                print(f"{page.name}: ok")
        finally:
            browser.process.terminate()
            browser.process.wait()


if __name__ == "__main__":
    main()
