"""How large an input may be."""

from sifsga.support.errors import InputError

MOST_JOBS, MOST_MACHINES, MOST_BYTES = 5000, 200, 50 * 2**20


def check_shape(jobs: int, machines: int) -> None:
    if jobs > MOST_JOBS:
        raise InputError(f"There are more than {MOST_JOBS:,} jobs, which is the limit. Split the plan.")
    if machines > MOST_MACHINES:
        raise InputError(
            f"There are more than {MOST_MACHINES} machines, which is the limit. "
            "If each row is a machine, add --machines-in-rows."
        )


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError("The file holds more than 50 MB, which is the limit. Save the jobs' table alone.")
