"""Past a limit the refusal comes before the memory is taken: each runs under a cap of 1 GB."""

import gzip
import json
import os
import resource
import struct
import zipfile

import pytest

from tests.cases import tsplib


def gz_bomb(path):
    path.write_bytes(gzip.compress(b"0 " * 2**23) * 200)


def xlsx_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "")
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(36):
                sheet.write(b" " * 2**24)


def huge_file(path):
    path.touch()
    os.truncate(path, 9 * 10**9)


def npy_claim(path):
    header = b"{'descr': '<f8', 'fortran_order': False, 'shape': (20000, 20000)}\n"
    path.write_bytes(b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header)


def ring(places):
    return lambda path: path.write_text(json.dumps({k: {k + 1: 1} for k in range(places)}))


def text(content):
    return lambda path: path.write_text(content)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            text(tsplib([[0]]).replace("N : 1", "N : 1000000000")),
            "the most that can be taken is 20,000",
        ),
        (text(tsplib([[0]]).replace("N : 1", "N : 20000")), "holds 1 numbers"),
        (text("0\n" * 30_000), "20,000 stops"),
        (text("0," * 30_000 + "\n"), "columns"),
        (text("[" * 100_000), "nested more than 32 deep"),
        (text('[{"originIndex": 19999, "destinationIndex": 19999}]'), "Save the whole reply"),
        (text('{"a":' * 100_000), "nested more than 32 deep"),
        (text('[["' + "]" * 9999 + '",' + "[" * 9999), "nested more than 32 deep"),
        (text("m = " + "[" * 100_000), "nested more than 32 deep"),
        (ring(30_000), "the most that can be taken is 20,000"),
        (ring(19_000), "not enough memory"),
        (text(json.dumps([{f"k{k}": 1} for k in range(20_000)])), "little in common"),
        (gz_bomb, "unpacks to more than the limit of 500 MB"),
        (xlsx_bomb, "unpacks to more than the limit of 500 MB"),
        (huge_file, "more than the limit of 8,000 MB"),
        (npy_claim, "size does not fit"),
    ],
)
def test_refusal_under_a_memory_cap(python, tmp_path, make, message):
    make(tmp_path / "input")
    ran = python(
        "-m",
        "advrp",
        "solve",
        tmp_path / "input",
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )
    assert (ran.returncode, ran.stderr.count("\n")) == (2, 1)
    assert message in ran.stderr
