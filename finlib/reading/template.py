"""An empty workbook for typing statements in."""

from io import BytesIO

from finlib.locale import Text, _
from finlib.statements.line_names import LINE_NAMES

_NOTES = (
    Text("Fill in one row for each firm and year, with balances at the end of the year."),
    Text("Use one unit throughout, such as thousands of hryvnias."),
    Text("A blank line counts as zero, as on the form. Delete the column of a line that you do not know."),
    Text("Type costs and losses without a minus. On line 2300 a tax expense takes a minus."),
    Text("You may add other lines under their codes, and indicators of your own under any heading."),
)


def blank_template() -> bytes:
    """An XLSX workbook in the current language: a sheet to fill in and a sheet of notes."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = _("Statements")
    headings = [_("Company"), _("Code"), _("Year"), *(f"{code} {name}" for code, name in LINE_NAMES.items())]
    for column, heading in enumerate(headings, 1):
        cell = sheet.cell(1, column, heading)
        cell.font, cell.alignment = Font(bold=True), Alignment(vertical="top", wrap_text=True)
        sheet.column_dimensions[get_column_letter(column)].width = 36 if column == 1 else 15
    sheet.row_dimensions[1].height = 64
    sheet.column_dimensions["B"].number_format = "@"  # keeps leading zeros
    sheet.freeze_panes = "D2"
    notes = workbook.create_sheet(_("Notes"))
    notes.column_dimensions["A"].width = 110
    for note in _NOTES:
        notes.append([str(note)])
    workbook.save(content := BytesIO())
    return content.getvalue()
