"""cycledb's commands as methods that return pandas DataFrames.

>>> db = cycledb.open("db/cycles")
>>> db.expand(harvest=True, alpha=0.5, max_stability=[1e4, 1e5])

The methods and their keywords are read from the program itself, so they are those of its help.
"""

import functools
import json
import keyword
import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import pandas

from cycledb import _java

__all__ = ["Database", "Error", "Note", "open"]


class Error(Exception):
    """A command failed. ``result`` has any rows that it gave first, as a failed ``check`` does."""

    def __init__(self, message: str, result: pandas.DataFrame | None = None) -> None:
        super().__init__(message)
        self.result = result


class Note(UserWarning):
    """What a command says beside its result, such as that a dataset may be incomplete."""


class _Command(NamedTuple):
    name: str
    help: str
    flags: list[str]
    negatable: list[str]
    repeated: list[str]

    def option(self, name: str, value: object) -> list[str]:
        flag = "--" + name.rstrip("_").replace("_", "-")
        if flag == "--format":
            raise Error("results are DataFrames, so there is no format. Use their to_csv instead.")
        if value is None:
            return []
        if flag in self.flags:
            if value not in (True, False):
                raise Error(f"{name} is {value!r}, but must be True or False.")
            return [flag] if value else ["--no-" + flag[2:]] if flag in self.negatable else []
        words = _words(value)
        return [f"{flag}={word}" for word in (words if flag in self.repeated else [_listed(words)])]


def _listed(words: list[str]) -> str:
    """A space after each comma tells a list of numbers from one number with a decimal comma."""
    return (", " if all(re.fullmatch(r"[-+.\de]+", word) for word in words) else ",").join(words)


def _words(value: object) -> list[str]:
    """A list gives a word for each item, and a dict NAME=VALUE for each entry."""
    if isinstance(value, Mapping):
        return [f"{name}={_listed(_words(each))}" for name, each in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [word for each in value for word in _words(each)]
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return [str(int(value))]
    word = str(os.fspath(value) if isinstance(value, os.PathLike) else value)
    return [os.path.expanduser(word) if word.startswith(("~/", "~\\")) else word]


def _table(output: str) -> pandas.DataFrame | None:
    try:
        columns, *rows = json.loads(output)
    except ValueError:
        return None
    table = pandas.DataFrame(rows, columns=columns)
    for place in range(len(columns)):
        if rows and table.iloc[:, place].isna().all():
            table.isetitem(place, pandas.Series(float("nan"), index=table.index).to_numpy())
    return table


def _run(arguments: list[str]) -> pandas.DataFrame:
    answer = _java.run(arguments)
    table = _table(answer.output)
    errors = []
    for message in re.split(r"^(?=note: |error: )", answer.messages, flags=re.MULTILINE):
        if message.startswith("note: "):
            warnings.warn(message.removeprefix("note: ").strip(), Note, stacklevel=3)
        elif message.strip():
            errors.append(message.removeprefix("error: ").strip())
    if answer.code:
        raise Error("\n".join(errors), table)
    if table is None:
        print(answer.output, end="")
        return pandas.DataFrame()
    return table


@functools.cache
def _commands() -> dict[str, _Command]:
    return {
        name + "_" * keyword.iskeyword(name): _Command(
            name, text, *(each.split() for each in lists)
        )
        for name, text, *lists in _run([]).to_numpy().tolist()
    }


class Database:
    """A database. Each command is a method, and each of its options a keyword.

    The file is open only during a call, so there is nothing to close.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = None if path is None else os.path.join(os.getcwd(), os.path.expanduser(path))

    def __getattr__(self, name: str) -> Callable[..., pandas.DataFrame]:
        command = None if name.startswith("_") else _commands().get(name)
        if command is None:
            raise AttributeError(f"cycledb has no command {name!r}", name=name, obj=self)

        def call(*arguments: object, **options: object) -> pandas.DataFrame:
            words = [command.name]
            for option, value in ({"db": self.path} | options).items():
                words += command.option(option, value)
            return _run([*words, "--", *_words(arguments)])

        call.__name__ = call.__qualname__ = name
        call.__doc__ = command.help
        return call

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_commands()]

    def __repr__(self) -> str:
        return f"cycledb.open({self.path!r})"


def open(path: str | os.PathLike[str] | None = None) -> Database:
    """The database at a path; with none, that of $CYCLEDB_DB, or else db/cycles."""
    return Database(path)
