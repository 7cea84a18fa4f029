"""Standard output and standard error, which may be closed, full, or read only in part."""

import errno
import os
from typing import Any, TextIO

# Windows reports a pipe that its reader has left as an invalid argument.
_READER_LEFT = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


class Stream:
    """Passes text on until that fails, and then drops it, so that the command still ends in order.

    `fault` says why text was lost. A reader that stops early, as `head` does, is no fault.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.fault: str | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _give_up(self, error: OSError) -> None:
        if error.errno not in _READER_LEFT:
            self.fault = error.strerror or str(error)
        # What is still in the buffer must go somewhere, or Python complains of it as it exits.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, self._stream.fileno())
        os.close(nowhere)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)
