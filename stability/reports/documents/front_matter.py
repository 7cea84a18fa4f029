"""The cover and the workbook's first sheet, which a ship's report and a unit's have alike."""

from collections.abc import Iterable, Sequence

from stability.message import Message
from stability.reports.document import Block, Cell, Column, Facts, Table
from stability.reports.documents.columns import columns
from stability.reports.translate import Words
from stability.shipfile.fingerprint import Fingerprint
from stability.version import VERSION

Headlines = Sequence[tuple[str, Cell]]


def provenance(inputs: Fingerprint, words: Words) -> Headlines:
    return [(words("report.program"), f"Floodline {VERSION}"), (words("report.hash"), inputs.whole)]


def cover(headlines: Headlines, disclaimer: str, words: Words) -> list[Block]:
    """With room to sign. `disclaimer` is a message's key."""
    signers = [Column(words(f"report.{key}"), share=1) for key in ("prepared", "checked", "date")]
    return [Facts(headlines), words.note(disclaimer), Table(signers, [[" \n \n "] * len(signers)])]


def first_sheet(headlines: Headlines, warnings: Iterable[Message], words: Words) -> Table:
    rows = [*headlines, *((words("report.warning"), words.engine(each)) for each in warnings)]
    return Table(columns(words, "item value"), rows, name="summary")
