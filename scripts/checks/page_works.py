"""The HTML plot in Chromium: its cursor reads true values, its switches work, and a file's name stays text."""

import os
import re
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from common import ROOT, bagley, require, run_check

HOSTILE = "<script>document.title='ran'<&>"
OFFLINE = ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
           "--disable-component-update", "--disable-sync", "--window-size=1300,1500")


def start_browser() -> webdriver.Chrome:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in OFFLINE + (("--no-sandbox",) if os.geteuid() == 0 else ()):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)


def read_out_at_centre(browser: webdriver.Chrome, shape: str) -> str:
    webdriver.ActionChains(browser).move_to_element(browser.find_element(By.CSS_SELECTOR, shape)).perform()
    return str(browser.find_element(By.ID, "readout").text)


def check_quantities(browser: webdriver.Chrome) -> None:
    """A 75 ohm line into 75 ohms has that impedance at every frequency, and at every time after 0."""
    Path("line.cir").write_text("* line\nP1 a 0\nT1 a b z0=75 td=1n\nR1 b 0 75\n.sp lin 101 0.1G 10.1G\n"
                                ".goal re(zin(1)) < 80 from=2G to=3G\n")
    for options, place in ((("--kind", "tdr"), "ps"), (("--expr", "re(zin(1))", "--marker", "2GHz"), "5.1 GHz")):
        bagley("plot", "line.cir", *options, "-o", "line.html")
        browser.get(Path("line.html").resolve().as_uri())
        shown = read_out_at_centre(browser, ".panel rect")
        require(place in shown and abs(float(re.findall(r"[0-9.]+", shown)[-1]) - 75) < 0.1, f"it reads {shown!r}")


def check() -> None:
    bagley("run", ROOT / "netlists" / "bagley-3way-ideal.cir", "-o", HOSTILE + ".s4p")
    bagley("plot", HOSTILE + ".s4p", ROOT / "data" / "measured-3way.csv", "--kind", "db,smith", "-o", "page.html")
    with start_browser() as browser:
        browser.get(Path("page.html").resolve().as_uri())
        require(browser.title == "S-parameters", "a file's name ran as a script")
        shown = read_out_at_centre(browser, ".panel rect")
        require(f"{HOSTILE}: S31 2 GHz -3.030 dB" in shown and "2 GHz -2.750 dB" in shown, f"it reads {shown!r}")
        key = browser.find_element(By.CSS_SELECTOR, '.key[data-trace="2"] text')
        curve = browser.find_element(By.CSS_SELECTOR, '.trace[data-trace="2"]')
        key.click()
        require(not curve.is_displayed() and "-3.030" not in read_out_at_centre(browser, ".panel rect"), "still on")
        key.click()
        require(curve.is_displayed(), "a trace does not come back")
        shown = read_out_at_centre(browser, '[data-kind="smith"] circle[stroke]')
        require("\u2220" in shown and "\u03a9" in shown, f"the Smith chart reads {shown!r}")
        require(not browser.execute_script("return performance.getEntriesByType('resource')"), "it loads other files")
        check_quantities(browser)
        require(not browser.get_log("browser"), "the console has messages")


run_check(check)
