"""The number of workers to start, from the cores that this process may use."""

import math
import os
from pathlib import Path

from sifsga.support.errors import check_whole

MAX_WORKERS = 256


def worker_count(workers: int | None) -> int:
    """The given number of workers, checked and capped; for None, the available cores."""
    if workers is None:
        cores = os.cpu_count() or 1
        if hasattr(os, "sched_getaffinity"):
            cores = len(os.sched_getaffinity(0))
        workers = min(cores, _container_quota() or cores)
    check_whole("workers", workers)
    return min(workers, MAX_WORKERS)


def _container_quota() -> int | None:
    """The cores that a Linux control group allows, if it sets a limit."""
    try:
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
    except (OSError, ValueError):
        return None
    return math.ceil(quota / period)
