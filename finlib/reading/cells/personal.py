"""Directors, accountants and their contacts are dropped as a file is opened."""

import numpy as np

from finlib.reading.cells.sheet import Sheet, matching
from finlib.reading.values.numbers import looks_numeric
from finlib.reading.words.vocabulary import recognise, role_of

_POST = (
    r"(?:головн\S+ |главн\S+ |генеральн\S+ |гол\. ?|chief )?"
    r"(?:керівник|руководитель|директор|бухгалтер|director|accountant|ceo|cfo)"
    r"|голова правління|п\.?і\.?б\.?|ф\.?и\.?о\.?|адреса?|телефон|phone|address|e-?mail"
)
_LABEL = rf"(?i)^(?:(?:{_POST})(?:$|[\s:,_(])|.*\((?:підпис|подпись)\))"
_HEADING = rf"(?i)^(?:{_POST})(?:[ _,]+(?:{_POST}|name|підприємства|предприятия))*$"


def without_people(sheet: Sheet) -> Sheet:
    """Blank the signature and address rows of a form, and such columns of a table."""
    shape = sheet.height, sheet.width
    worded = sheet.worded()
    labels = worded[matching(sheet.at(worded), _LABEL)]
    if not len(labels):
        return sheet
    rows = np.unique(labels // sheet.width)
    numbers = np.zeros(sheet.height, int)
    addresses = rows[:, None] * sheet.width + np.arange(sheet.width)
    numbers[rows] = looks_numeric(sheet.at(addresses.ravel())).reshape(addresses.shape).sum(axis=1)
    personal = np.zeros(shape, bool)
    for address, alone in zip(labels, matching(sheet.at(labels), _HEADING), strict=True):
        row, column = divmod(int(address), sheet.width)
        if personal[row, column]:
            continue
        if alone and sum(bool(role_of(text) or recognise(text)) for text in sheet.row(row)) > 1:
            personal[row:, column] = True
        elif numbers[row] <= (alone and column == 0):  # a firm may be called "Директор Плюс"
            personal[row, column:] = True
    return sheet.without(personal) if personal.any() else sheet
