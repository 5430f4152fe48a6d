"""Text is split a part at a time, and must give the cells that the csv module gives."""

import csv
from io import StringIO
from random import Random

import pytest

from finlib.reading.cells import delimited

CELLS = ["", "", "1", "-2.5", " Їжак ", "a;b", 'ТОВ "Альфа"', "two\nlines", "x\r\ny"]


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_cells_are_those_of_the_csv_module(monkeypatch, ending):
    monkeypatch.setattr(delimited, "_separator", lambda _sample: ";")
    random = Random(ending)
    for _round in range(60):
        monkeypatch.setattr(delimited, "_SAMPLE", random.randint(1, 40))
        choice = CELLS[: random.choice([5, 9])]
        rows = [["a", "b"], *(random.choices(choice, k=random.randint(0, 4)) for _row in range(12)), ["z"]]
        csv.writer(stream := StringIO(), delimiter=";", lineterminator="\r\n").writerows(rows)
        text = stream.getvalue().replace("\r\n", ending).removesuffix(random.choice([ending, ""]))
        expected = [[cell.strip() for cell in row] for row in csv.reader(StringIO(text, newline=""), delimiter=";")]
        sheet, _separator = delimited.read_delimited(text.encode(), "utf-8")
        assert list(sheet.rows()) == [row + [""] * (sheet.width - len(row)) for row in expected]


def test_separators_for_columns_that_hold_nothing_are_dropped():
    sheet, _separator = delimited.read_delimited(b"a;b" + b";" * 16_382 + b"\n1;2\n", "utf-8")
    assert list(sheet.rows()) == [["a", "b"], ["1", "2"]]
