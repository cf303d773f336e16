"""The options in the library's messages, worded as flags."""

import logging

from sifsga.support.messages import Message, Option, worded

_FLAGS = {"previous": "--from"}
"""The flags that are not named after their keyword."""


def with_flags(message: object) -> str:
    """The text of a message or an error, as a user of the command line should read it."""
    return worded(message, _as_flag)


class FlagFormatter(logging.Formatter):
    """Words the options in the library's notices."""

    def format(self, record: logging.LogRecord) -> str:
        return with_flags(record.msg) if isinstance(record.msg, Message) else super().format(record)


def _as_flag(option: Option) -> str:
    flag = _FLAGS.get(option.name, "--" + option.name.replace("_", "-"))
    if option.value is None or option.value is True:
        return flag
    if option.value is False:
        return flag.replace("--", "--no-")
    return f"{flag} {option.value}"
