"""The error that says which entry of a job shop's arguments is at fault."""

from sifsga.support.errors import InputError


class EntryError(InputError):
    """An entry of an argument that cannot be used. A reader finds the entry's row by these fields.

    Attributes:
        argument: The keyword of `JobShop`, such as "routes" or "after".
        job: The name of the job, if the entry is about one.
        step: The operation's index in that job's route, from 0.
        mode: The index among that operation's modes, as they were given.
        machine: The name of the machine, group or tool, if the entry is about one.
    """

    def __init__(
        self,
        message: str,
        argument: str = "routes",
        *,
        job: str | None = None,
        step: int | None = None,
        mode: int | None = None,
        machine: str | None = None,
    ) -> None:
        super().__init__(message)
        self.argument = argument
        self.job = job
        self.step = step
        self.mode = mode
        self.machine = machine
