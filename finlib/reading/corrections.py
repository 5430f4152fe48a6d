"""What the user has told finlib about the files. It is kept with the data and can be saved as JSON."""

import json
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import Text
from finlib.notices import InputError
from finlib.statements.dataset import OWN_COLUMN
from finlib.statements.forms import LINE_CODES
from finlib.statements.items import ITEMS

VERSION = 2
OWN = "own"
IGNORE = "ignore"

LAYOUTS = {
    "firms_in_rows": Text("A row for each firm and period"),
    "periods_in_columns": Text("Items in rows, periods in columns"),
    "firms_in_columns": Text("Indicators in rows, firms in columns"),
    "long": Text("A row for each value: firm, period, item, value"),
    "printed_form": Text("Printed Ukrainian form"),
}
NUMBER_STYLES = {"point": Text("Decimal point: 1,234.5"), "comma": Text("Decimal comma: 1 234,5")}
UNITS = {1: Text("units"), 1_000: Text("thousands"), 1_000_000: Text("millions"), 10**9: Text("billions")}
ROLES = {
    "company": Text("Firm name"),
    "company_id": Text("Firm id"),
    "period": Text("Period"),
    "date": Text("Closing date"),
    "start": Text("Opening date"),
    "quarter": Text("Quarter"),
    "months": Text("Length in months"),
    "weeks": Text("Length in weeks"),
    "industry": Text("Industry"),
    "outcome": Text("Outcome (failed or not)"),
    "form": Text("Form (full, small or micro)"),
    "unit": Text("Unit"),
    "currency": Text("Currency"),
    "item": Text("Item name or line code"),
    "value": Text("Value"),
    OWN: Text("Own indicator"),
    IGNORE: Text("Not used"),
}


def is_value_column(name: str) -> bool:
    return name in LINE_CODES or name in ITEMS or name in CATALOGUE or name.startswith(OWN_COLUMN)


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class FileCorrections(_Frozen):
    """Anything left empty is found from the cells.

    A key of `mapping` is a heading's text or, to single out one of two equal headings, its place.
    `company` and `company_id` apply where the file has no column of firms; `period` applies where it has no
    periods of its own, and is the reporting period of a printed form.
    """

    mapping: dict[str, str] = Field(default_factory=dict)
    layout: str | None = None
    number_style: str | None = None
    unit: int | None = None
    company: str | None = None
    company_id: str | None = None
    period: str | None = None

    @field_validator("mapping")
    @classmethod
    def _known_targets(cls, mapping: dict[str, str]) -> dict[str, str]:
        if not all(target in ROLES or is_value_column(target) for target in mapping.values()):
            raise ValueError
        return mapping

    @field_validator("layout", "number_style", "unit")
    @classmethod
    def _known_choice(cls, choice: Any, field: Any) -> Any:
        choices: dict[str, Any] = {"layout": LAYOUTS, "number_style": NUMBER_STYLES, "unit": UNITS}
        if choice is not None and choice not in choices[field.field_name]:
            raise ValueError
        return choice


class CellCorrection(_Frozen):
    """`firm` is the firm's key: its id, or else its name. No value makes the cell missing."""

    firm: str
    period: str
    column: str
    value: float | None

    @field_validator("column")
    @classmethod
    def _known_column(cls, column: str) -> str:
        if not is_value_column(column):
            raise ValueError
        return column


class Corrections(_Frozen):
    version: int = VERSION
    files: dict[str, FileCorrections] = Field(default_factory=dict)
    cells: tuple[CellCorrection, ...] = ()

    def for_file(self, name: str) -> FileCorrections:
        return self.files.get(name) or FileCorrections()

    def with_file(self, name: str, **changes: Any) -> Self:
        """Set fields of one file's corrections; None undoes one."""
        changed = _validated(FileCorrections, self.for_file(name).model_dump() | changes)
        return self.model_copy(update={"files": self.files | {name: changed}})

    def with_target(self, name: str, heading: str, target: str | None) -> Self:
        """Map a heading; None leaves it to be recognised again."""
        mapping = {text: old for text, old in self.for_file(name).mapping.items() if text != heading}
        return self.with_file(name, mapping=mapping if target is None else mapping | {heading: target})

    def without_file(self, name: str) -> Self:
        return self.model_copy(update={"files": {n: file for n, file in self.files.items() if n != name}})

    def with_cell(self, firm: str, period: str, column: str, value: float | None) -> Self:
        """Replace one value; None or NaN makes it missing."""
        fields = {"firm": firm, "period": period, "column": column}
        cell = _validated(CellCorrection, fields | {"value": value if value == value else None})
        return self.model_copy(update={"cells": (*self.without_cell(firm, period, column).cells, cell)})

    def without_cell(self, firm: str, period: str, column: str) -> Self:
        kept = tuple(c for c in self.cells if (c.firm, c.period, c.column) != (firm, period, column))
        return self.model_copy(update={"cells": kept})

    def to_json(self) -> str:
        data = {"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)
        return json.dumps(data, ensure_ascii=False, indent=2)

    @classmethod
    def from_json(cls, source: str | bytes | dict[str, Any]) -> "Corrections":
        try:
            data = source if isinstance(source, dict) else json.loads(source)
        except (ValueError, RecursionError) as error:
            raise InputError("bad_corrections", Text("The corrections file is not valid JSON.")) from error
        version = data.get("version") if isinstance(data, dict) else None
        if isinstance(version, int) and version > VERSION:
            text = Text(
                "The corrections are in format {found}, but this finlib reads up to {known}. Update finlib.",
                found=version,
                known=VERSION,
            )
            raise InputError("newer_corrections", text)
        # Version 2 only adds roles, so a file of version 1 means what it meant.
        return _validated(Corrections, data).model_copy(update={"version": VERSION})


def _validated(model: type[BaseModel], data: object) -> Any:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        text = Text(
            "The corrections hold an unknown setting or value at “{place}”: {value}.",
            place=" / ".join(map(str, first["loc"])),
            value=str(first["input"])[:200],
        )
        raise InputError("bad_corrections", text) from error


NO_CORRECTIONS = Corrections()
