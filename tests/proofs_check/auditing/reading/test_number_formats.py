import io

import openpyxl
import pytest
import xlsxwriter

from exact import InputError
from proofs_check import audit, example

DIE = example("die")  # Vbar(1,1) = 14/3


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def book_with(number, pattern):
    book = openpyxl.Workbook()
    book.active.append(["n", "Vbar"])
    book.active.append([1, number])
    book.active["B2"].number_format = pattern
    return book


@pytest.mark.parametrize(
    ("number", "pattern", "printed", "verdict"),
    [
        (4.6, "# ?/8", "37/8", "wrong"),
        (4.66, "# ?/?", "14/3", "exact"),
        (4.66, "# ??/??", "233/50", "wrong"),
        (4.9, ".00", "4.90", "wrong"),
        (4.7, "0.00#", "4.70", "wrong"),
        (14 / 3, "0.00#", "4.667", "rounded"),
        (5, "0.##", "5", "rounded"),
        (4.7, "0.0??", "4.7", "rounded"),
        (4.7, "[<1]0;0.00", "4.70", "wrong"),
        (4.7, "[Red][>4]0.00;0", "4.70", "wrong"),
        (4.7, '0.00_);(0.0);"-"', "4.70", "wrong"),
        (-4.7, "0;(0.00)", "-4.70", "wrong"),
        (4.9, ";0", "4.9", "wrong"),
        (4.9, "0,", "4.9", "wrong"),
        (4.9, '#,##0,,"M"', "4.9", "wrong"),
        (4.9, '0"0"', "4.9", "wrong"),
        (4.9, '0" and "0', "4.9", "wrong"),
        (4.9, "##0E+0", "4.9", "wrong"),
        (4.665, '[$€-407] #,##0.00 "each"', "4.67", "rounded"),
        (14 / 3, "0.0%", "4.667", "rounded"),
        (4.7, "0.00E+00", "4.70", "wrong"),
        (9.996, "0.00E+00", "10.0", "wrong"),
        (14 / 3, "General", "4.66666666666667", "rounded"),
    ],
)
def test_a_number_is_taken_as_shown_or_else_as_stored(number, pattern, printed, verdict):
    [cell] = audit(DIE, saved(book_with(number, pattern))).cells
    assert (cell.printed, cell.verdict) == (printed, verdict)


def uncalculated(**result):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["n", "Vbar"])
        sheet.write(1, 0, 1)
        sheet.write_formula(1, 1, "=14/3", **result)
    return data.getvalue()


def test_a_formula_that_was_never_calculated_is_not_zero():
    with pytest.raises(InputError, match="saved without its result"):
        audit(DIE, uncalculated())
    assert audit(DIE, uncalculated(value=4.67)).verdict == "holds"


def test_a_hidden_sheet_counts_only_if_it_is_named():
    book = book_with(4.67, "General")
    old = book.copy_worksheet(book.active)
    old.title, old.sheet_state, old["B2"] = "old", "hidden", 9
    assert audit(DIE, saved(book)).verdict == "holds"
    assert audit(DIE, saved(book), sheet="old").verdict == "fails"
