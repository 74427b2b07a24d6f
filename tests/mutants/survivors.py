"""survivors.txt: under a file's name, reasons; under each, a line (-) and its mutants (+)."""

from functools import cache
from itertools import groupby
from pathlib import Path


@cache
def excused():
    """The reason for each, by its file, its line and what it makes of that."""
    reasons, file, reason, before = {}, None, None, None
    for line in (Path(__file__).parent / "survivors.txt").read_text().splitlines():
        mark, text = line[:1], line[1:].strip()
        if mark == "[":
            file, reason = text.removesuffix("]"), None
        elif mark == "#":
            reason = text
        elif mark == "-":
            before = text
        elif mark == "+":
            assert reason, f"{file} gives no reason for {text}"
            reasons[file, before, text] = reason
    return reasons


def listing(keys):
    lines = []
    for file, in_file in groupby(sorted(keys), lambda key: key[0]):
        lines.append(f"[{file}]")
        for before, in_line in groupby(in_file, lambda key: key[1]):
            lines += [f"- {before}", *(f"+ {after}".strip() for _, _, after in in_line)]
    return "\n".join(lines)
