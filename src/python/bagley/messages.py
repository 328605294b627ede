"""The library's messages, as exceptions, warnings and lines in the log."""

import inspect
import logging
import warnings
from dataclasses import dataclass
from typing import Any

from ._library import Report, Reporter

NOTE, WARNING, ERROR = range(3)
KINDS = ("general", "model range", "over limit", "doubtful data", "other meaning", "too fine")


@dataclass(frozen=True)
class Message:
    """The file may be empty, and the line and the column 0, where they do not apply."""

    file: str
    line: int
    column: int
    text: str
    excerpt: str = ""
    hint: str = ""
    kind: str = KINDS[0]

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.line else self.file
        details = [self.excerpt.strip(), self.hint and f"hint: {self.hint}"]
        return "\n    ".join([f"{place}: {self.text}" if place else self.text, *filter(None, details)])


class Located(Exception):
    """It has the place and the kind of its first message that names a line, or else of its first."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages
        first = next((message for message in messages if message.line), messages[0])
        self.file, self.line, self.column, self.kind = first.file, first.line, first.column, first.kind

    def __str__(self) -> str:
        return "\n".join(map(str, self.messages))


class Error(Located):
    """A fault in a netlist, a file or an argument; or a circuit that has no answer."""


class InputWarning(Located, UserWarning):
    """The result stands, but may not be what was meant."""


def fault(text: str) -> Error:
    return Error(Message("", 0, 0, text))


def callers_level() -> int:
    """So that a warning names the user's line, and not one of ours."""
    level, frame = 0, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


class Inbox:
    """Keeps what the library says, on whichever thread, until the call is over."""

    def __init__(self) -> None:
        said: list[tuple[int, Message]] = []

        def keep(context: Any, pointer: Any) -> None:
            raw = pointer.contents
            texts = raw.file, raw.text, raw.excerpt, raw.hint
            file, text, excerpt, hint = (part.decode(errors="replace") for part in texts)
            kind = KINDS[raw.kind if raw.kind < len(KINDS) else 0]
            said.append((raw.severity, Message(file, raw.line, raw.column, text, excerpt, hint, kind)))

        self.said = said
        self.reporter = Reporter(Report(keep), None)

    def settle(self, status: int) -> None:
        said = self.said.copy()
        self.said.clear()
        for severity, message in said:
            if severity == WARNING:
                warnings.warn(InputWarning(message), stacklevel=callers_level())
            elif severity == NOTE:
                logging.getLogger("bagley").info("%s", message)
        errors = [message for severity, message in said if severity == ERROR]
        if status:
            raise Error(*errors) if errors else fault("the job was stopped")
