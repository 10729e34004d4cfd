"""The one Java process that runs every command. Its class ``Server`` has the protocol."""

import atexit
import contextlib
import os
import struct
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import IO, NamedTuple

_NUMBER = struct.Struct(">i")

# The process reads these as it starts, so a change to one takes a new process.
_SETTINGS = ("CYCLEDB_DB", "CYCLEDB_DEBUG", "CYCLEDB_JAVA_OPTS", "JAVA_HOME", "JAVA_OPTS")


class Answer(NamedTuple):
    """What a command printed, and its exit code."""

    output: str
    messages: str
    code: int


def _surroundings() -> tuple[str | None, ...]:
    return (os.getcwd(), *(os.environ.get(name) for name in _SETTINGS))


def _read(stream: IO[bytes], count: int) -> bytes:
    data = stream.read(count)
    if len(data) < count:
        raise EOFError
    return data


def _read_number(stream: IO[bytes]) -> int:
    return int(_NUMBER.unpack(_read(stream, _NUMBER.size))[0])


def _read_text(stream: IO[bytes]) -> bytes:
    return _read(stream, _read_number(stream))


class _Process:
    def __init__(self) -> None:
        launcher = Path(__file__).parent / "bin" / "cycledb"
        command = [f"{launcher}.cmd"] if os.name == "nt" else ["sh", str(launcher)]
        self.surroundings = _surroundings()
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        # Java itself prints to standard output, so where it can the answers get their own pipe.
        reading, writing = os.pipe()
        apart = os.name != "nt"
        self.answers = os.fdopen(reading, "rb")
        # In a session of its own, so that a Ctrl-C between commands does not reach it.
        self.child = subprocess.Popen(
            [*command, "--serve", *([f"/dev/fd/{writing}"] if apart else [])],
            stdin=subprocess.PIPE,
            stdout=self.log if apart else writing,
            stderr=self.log,
            pass_fds=[writing] if apart else [],
            start_new_session=True,
        )
        os.close(writing)

    def ask(self, arguments: list[str]) -> Answer:
        requests, answers = self.child.stdin, self.answers
        assert requests is not None
        words = [word.encode() for word in arguments]
        requests.write(_NUMBER.pack(len(words)))
        requests.writelines(_NUMBER.pack(len(word)) + word for word in words)
        requests.flush()
        output = b"".join(iter(lambda: _read_text(answers), b""))
        return Answer(output.decode(), _read_text(answers).decode(), _read_number(answers))

    def stop(self) -> str:
        """Ends it, which a database survives at any moment, and returns what it last said."""
        with self.log, self.answers, contextlib.suppress(BrokenPipeError), self.child:
            self.child.terminate()
            try:
                self.child.wait(10)
            except subprocess.TimeoutExpired:
                self.child.kill()
            self.log.seek(0)
            said = self.log.read().decode(errors="replace").strip()
        return said


_lock = threading.Lock()
_process: _Process | None = None


def run(arguments: list[str]) -> Answer:
    """Runs one command. An interrupt stops it, and the next call starts Java again."""
    global _process
    with _lock:
        if _process and (
            _process.surroundings != _surroundings() or _process.child.poll() is not None
        ):
            _stop()
        _process = _process or _Process()
        try:
            return _process.ask(arguments)
        except (EOFError, BrokenPipeError):
            return Answer("", _stop() or "error: Java ended before the command did.", 1)
        except BaseException:
            _stop()
            raise


@atexit.register
def _stop() -> str:
    global _process
    process, _process = _process, None
    return process.stop() if process else ""


def _forget() -> None:
    """A forked child must leave its parent's process alone."""
    global _lock, _process
    _lock, _process = threading.Lock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
