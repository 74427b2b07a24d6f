"""xlsx: one sheet is turned into text, and read like any other table."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from advrp.errors import InputError, missing_extra, nearest_hint, quoted
from advrp.files.text.grid import MOST_COLUMNS
from advrp.files.text.source import CHUNK, Source, require_unpacked_size
from advrp.files.text.style import Style

# A cell of the type "str" has a result, even if that is the empty text.
_UNCOMPUTED = re.compile(rb"<c (?![^>]*t=.str.)[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>")


def sheet_as_text(source: Source, style: Style) -> tuple[Source, str]:
    """Tab-separated text whose lines are the sheet's rows, and the sheet's name."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no numbers
            require_unpacked_size(sum(member.file_size for member in archive.infolist()))
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    "this is a zip archive but no xlsx workbook. Save it as xlsx or CSV."
                )
            sheet = _sheet(_open(source), style.sheet, style.sheet_option)
            _require_computed(archive, sheet._worksheet_path)
            return Source(_text(sheet)), str(sheet.title)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have several kinds
        raise InputError(f"the workbook is damaged ({quoted(error)}). Save it again.") from None


def _open(source: Source) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("reading xlsx", "xlsx") from None
    return openpyxl.load_workbook(
        io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
    )


def _rows(sheet: Any) -> Iterator[tuple[object, ...]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if number > 2**20:
            raise InputError("the sheet has more rows than Excel allows. Save it again.")
        yield tuple(row)


def _sheet(workbook: Any, wanted: str | None, option: str) -> Any:
    sheets = {str(sheet.title): sheet for sheet in workbook.worksheets}
    if wanted is None:
        filled = (
            [name for name, sheet in sheets.items() if any(map(any, _rows(sheet)))]
            if len(sheets) > 1
            else list(sheets)
        )
        if len(filled) > 1:
            raise InputError(
                f"it has the sheets {', '.join(map(quoted, filled))}. Pick one with {option}."
            )
        wanted = (filled or list(sheets))[0]
    for name, sheet in sheets.items():
        if name.casefold() == wanted.casefold():
            return sheet
    raise InputError(f"it has no sheet {quoted(wanted)}.{nearest_hint(wanted, sheets)}")


def _require_computed(archive: zipfile.ZipFile, member: str) -> None:
    """A formula that was never calculated reads as an empty cell, and so as a forbidden arc."""
    with archive.open(member) as xml:
        overlap = b""
        while chunk := xml.read(CHUNK):
            if b"</f>" in chunk and _UNCOMPUTED.search(overlap + chunk):
                raise InputError(
                    "the sheet has formulas with no saved result. Open it in a spreadsheet, "
                    "and save it."
                )
            overlap = chunk[-10_000:]


def _text(sheet: Any) -> bytes:
    lines, width, size = [], 0, 0
    for row in _rows(sheet):
        cells = ["" if cell is None else " ".join(str(cell).split()) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        line = io.StringIO()
        csv.writer(line, delimiter="\t", lineterminator="").writerow(cells)
        lines.append((line.getvalue(), len(cells)))
        width, size = max(width, len(cells)), size + line.tell()
        require_unpacked_size(size + len(lines) * min(width, MOST_COLUMNS))
    return "\n".join(
        text + "\t" * (width - count) if count else "" for text, count in lines
    ).encode()
