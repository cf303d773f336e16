import logging
import shutil

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
]

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def said(caplog):
    """What the package has told the user so far."""
    caplog.set_level(logging.INFO, "sifsga")
    return lambda: "\n".join(caplog.messages)


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        program = (
            shutil.which("chromium")
            or shutil.which("google-chrome")
            or playwright.chromium.executable_path
        )
        if not shutil.which(program):
            pytest.skip("No Chromium is installed. Install it, or run: playwright install chromium")
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)
