"""The user's word on how a table is written. None leaves it to the file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    sheet: str | None = None
    decimal: str | None = None
    sheet_option: str = "--sheet"  # for messages: the one that picks this file's sheet
