import logging

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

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
