import io
import re
import zipfile

import openpyxl
import pytest

import advrp
from advrp import InputError
from tests.advrp.files.problems.test_tables import ROWS, SHEET, workbook


def edited(content, edit):
    book, saved = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    edit(book)
    book.save(saved)
    return saved.getvalue()


def with_xml(content, change):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets" in name else old.read(name))
    return saved.getvalue()


def formula_with(result):
    book = workbook([[0, "=1+1"], [1, 0]])
    return with_xml(book, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % result, xml))


def test_a_formula_counts_only_once_it_is_calculated(write):
    assert advrp.read(write(formula_with(2))).distances[0, 1] == 2
    prefixed = with_xml(
        workbook([[0, "=1+1"], [1, 0]]),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    )
    for content in (formula_with(0), prefixed):
        with pytest.raises(InputError, match="formulas with no saved result"):
            advrp.read(write(content))


def test_typed_numbers_are_never_parsed_again(write):
    problem = advrp.read(write(workbook([[0, 9.125], ["4,5", 0]])))
    assert problem.distances.tolist() == [[0, 9.125], [4.5, 0]]


def test_a_merged_value_fills_its_range_but_a_title_does_not(write):
    def merge(book):
        book["S0"].merge_cells("A1:D1")
        book["S0"].merge_cells("C3:D3")

    content = edited(workbook([["Distances"], *SHEET]), merge)
    assert advrp.read(write(content)).distances[0].tolist() == [0, 1.5, 1.5]


def test_a_hidden_sheet_is_passed_over(write):
    content = edited(
        workbook([[7]], ROWS), lambda book: setattr(book["S0"], "sheet_state", "hidden")
    )
    assert advrp.read(write(content)).distances.tolist() == ROWS
