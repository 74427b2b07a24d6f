"""A linear program with names, which HiGHS writes as LP or MPS."""

import math
import re
import tempfile
from pathlib import Path
from typing import Literal

import highspy

from advrp.errors import InputError

Terms = list[tuple[int, float]]  # each a variable and its factor


class LinearProgram:
    """It is minimised, and no variable is negative."""

    def __init__(self) -> None:
        self.variables: list[tuple[str, float, float, bool]] = []
        self.rows: list[tuple[str, float, float]] = []
        self._starts, self._terms = [0], Terms()

    def variable(
        self, name: str, cost: float = 0, most: float = math.inf, whole: bool = False
    ) -> int:
        self.variables.append((name, float(cost), float(most), whole))
        return len(self.variables) - 1

    def row(self, name: str, terms: Terms, sense: Literal["<=", "=", ">="], side: float) -> None:
        least, most = -math.inf if sense == "<=" else side, math.inf if sense == ">=" else side
        self.rows.append((name, least, most))
        self._terms += (term for term in terms if term[1])
        self._starts.append(len(self._terms))

    def text(self, ending: str) -> bytes:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        with tempfile.TemporaryDirectory(prefix="advrp-") as folder:
            path = Path(folder, f"model{ending}")
            if highspy.HighsStatus.kError in (
                highs.passModel(self._for_highs()),
                highs.writeModel(str(path)),
            ):
                raise InputError(
                    "the model cannot be written: its numbers are too large for a MIP solver, or "
                    "the temporary folder is full."
                )
            return _spelt_out(path.read_bytes())

    def _for_highs(self) -> highspy.HighsLp:
        lp, kinds = highspy.HighsLp(), highspy.HighsVarType
        lp.num_col_, lp.num_row_ = len(self.variables), len(self.rows)
        lp.col_names_, lp.col_cost_, lp.col_upper_, whole = map(
            list, zip(*self.variables, strict=True)
        )
        lp.col_lower_ = [0.0] * lp.num_col_
        lp.integrality_ = [kinds.kInteger if each else kinds.kContinuous for each in whole]
        lp.row_names_, lp.row_lower_, lp.row_upper_ = map(list, zip(*self.rows, strict=True))
        matrix = lp.a_matrix_
        matrix.format_, matrix.start_ = highspy.MatrixFormat.kRowwise, self._starts
        matrix.index_, matrix.value_ = map(list, zip(*self._terms, strict=True))
        return lp


def _spelt_out(text: bytes) -> bytes:
    """CBC passes over the short headings of an LP file, and so solves only the relaxation."""
    headings = {b"bin": b"binaries", b"gen": b"generals", b"semi": b""}
    return re.sub(rb"(?m)^(bin|gen|semi)(?=\r?$)", lambda found: headings[found[1]], text)
