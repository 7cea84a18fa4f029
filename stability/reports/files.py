"""Write files whole or not at all, and never over an input."""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from stability._inputs import recorded_inputs
from stability.errors import InputError


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        # "new/../ship.toml" leads nowhere only until "new" is made.
        return Path(os.path.realpath(one)).samefile(other)
    except (OSError, ValueError):
        return False


def refuse_inputs(outputs: Iterable[Path]) -> None:
    """No output may be a file that was read within `recording_inputs`, by whatever name or link."""
    inputs = sorted(recorded_inputs())
    for output in outputs:
        for given in inputs:
            if _is_same_file(output, given):
                what = "an input" if given == output.absolute() else f"the input {given}"
                raise InputError(
                    f"{output}: is {what}, and would be written over. "
                    "Choose another name or folder for the output, or rename the input."
                )


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.{ending}")


def _keep(path: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(path)
    except OSError:  # a file system without links
        shutil.copy2(path, copy)


def _put_in_place(drafts: Mapping[Path, Path]) -> None:
    """If one cannot be replaced, as when a viewer holds it open, the others are put back."""
    earlier = {path: _beside(path, "old") for path in drafts if len(drafts) > 1 and path.is_file()}
    try:
        for path, copy in earlier.items():
            _keep(path, copy)
        for path, draft in drafts.items():
            draft.replace(path)
    except BaseException:
        for path in (path for path, draft in drafts.items() if len(drafts) > 1 and not draft.exists()):
            with suppress(OSError):
                earlier[path].replace(path) if path in earlier else path.unlink()
        raise
    finally:
        discard(earlier.values())


@contextmanager
def synced(path: Path) -> Iterator[BinaryIO]:
    """A new file, whose content is on the disk when the block ends."""
    with path.open("wb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def write_whole(contents: Mapping[Path, bytes], making: Path | None = None) -> None:
    """All are written beside their places first, so that a failure leaves earlier files as they were.

    `making` is a folder to make for them.
    """
    refuse_inputs(contents)
    if making is not None:
        make_folder(making)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if path.is_dir():
                raise InputError(f"{path}: is a folder. Give the name of a file.")
            target = path.resolve()
            drafts[target] = _beside(target, "part")
            with synced(drafts[target]) as file:
                file.write(content)
        _put_in_place(drafts)
    except OSError as error:
        remedy = "Close it where it is open" if error.filename2 else "Choose a writable folder that exists"
        raise InputError(
            f"{error.filename2 or path}: cannot be written ({error.strerror}). {remedy}."
        ) from error
    finally:
        discard(drafts.values())


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder ({error.strerror}). Choose another.") from error


def check_outputs(outputs: Iterable[Path]) -> None:
    """Refuse a place that cannot work before the calculation, not after it. Nothing is made."""
    for path in outputs:
        try:
            with suppress(FileNotFoundError, NotADirectoryError, PermissionError):
                path.lstat()
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(f"{path}: cannot be written ({cause}). Choose another name.") from error
        refuse_inputs([path])
        place = Path(os.path.realpath(path))
        if os.path.isdir(place):  # noqa: PTH112 (Path.is_dir raises within a folder that cannot be read)
            raise InputError(f"{path}: is a folder. Give the name of a file.")
        folder = place.parent if os.path.islink(path) else path.parent  # noqa: PTH114
        nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
        if not nearest.is_dir():
            raise InputError(f"{nearest}: is not a folder. Choose another place.")
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise InputError(f"{nearest}: cannot be written to. Choose another folder.")
