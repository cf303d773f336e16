"""The options in the library's messages, worded as flags."""

import logging
import re
import shlex

from sifsga.support.messages import Message, Option, worded
from sifsga.support.text import printable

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
    argument = printable(_as_argument(option))
    return argument if option.is_repeat else f"{flag} {argument}"


def _as_argument(option: Option) -> str:
    """An option's value as it is typed in a shell."""
    value = option.value
    if isinstance(value, dict):
        text = ",".join(f"{key}={item}" for key, item in value.items())
        return shlex.quote(text) if re.search(r"[\s'\"()&;|<>$*?!`]", text) else text
    if option.name in ("jobs", "setups"):  # a sheet's name is quoted, as elsewhere in messages
        return repr(value)
    text = str(value)
    return shlex.quote(text) if re.search(r"[\s'\"()&;|<>$*?!#`]", text) else text
