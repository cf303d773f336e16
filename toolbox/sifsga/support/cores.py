"""How many workers to start."""

import math
import os
from pathlib import Path

from sifsga.support.errors import check_whole

MOST_WORKERS = 256


def worker_count(workers: int | None) -> int:
    """The given number, or else the cores that this process may use."""
    if workers is None:
        cores = (
            len(os.sched_getaffinity(0))
            if hasattr(os, "sched_getaffinity")
            else os.cpu_count() or 1
        )
        workers = min(cores, _container_quota() or cores)
    check_whole("workers", workers)
    return min(workers, MOST_WORKERS)


def _container_quota() -> int | None:
    try:
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
    except (OSError, ValueError):
        return None
    return math.ceil(quota / period)
