"""Runs `sifsga app` on the loopback address, for the page's benchmarks and tests."""

import re
import signal
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit


class PageServer:
    """A process of `sifsga app` on a free port, with its plans in `folder`."""

    def __init__(self, folder: Path, environment: dict[str, str] | None = None) -> None:
        self.folder = folder
        self._environment = environment
        self.start()

    def start(self) -> None:
        """Start it, and wait until it has printed its address."""
        flags = ["--dir", str(self.folder), "--port", "0", "--no-browser"]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "sifsga", "app", *flags],
            stdout=subprocess.PIPE,
            text=True,
            env=self._environment,
            preexec_fn=None if sys.platform == "win32" else _heed_ctrl_c,
        )
        assert self.process.stdout
        (self.address,) = re.findall(r"http\S+", self.process.stdout.readline())
        self.host = urlsplit(self.address).netloc
        self.token = self.address.partition("token=")[2]

    def kill(self) -> None:
        """End it at once, with no chance to tidy up."""
        self.process.kill()
        self.process.communicate()


def _heed_ctrl_c() -> None:
    """A child inherits an ignored SIGINT, as in a background shell."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
