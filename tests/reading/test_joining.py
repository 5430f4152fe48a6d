"""Several files, corrections, and the record of where each value came from."""

import json
from io import BytesIO

import pytest
from openpyxl import load_workbook

from finlib.locale import LANGUAGES, using_language
from finlib.notices import InputError
from finlib.reading import Corrections, Document, Origin, blank_template, read_documents, read_paths
from tests.builders import FULL_FORM
from tests.reading.support import PANEL, PRINTED_FORMS, by_period, column, filing, opened, read, said, xlsx


def test_a_firm_with_an_id_in_one_file_only_is_one_firm():
    reading = read(
        {
            "a.csv": "name,id,year,total_assets\nТОВ «Альфа»,00191000,2023,100",
            "b.csv": 'name;year;revenue;cash\nтов "альфа";2023;70;1',
            "c.csv": "id,year,equity,inventories\n191000,2023,40,2",
        }
    )
    assert reading.dataset.firms == {"00191000": "ТОВ «Альфа»"}
    assert reading.dataset.items[["total_assets", "revenue", "equity"]].to_numpy().tolist() == [[100, 70, 40]]


def test_a_name_that_two_firms_share_is_not_guessed():
    reading = read({"a.csv": "name,edrpou,equity\nTwin,11,1\nTwin,22,2", "b.csv": "name,cash\nTwin,3"})
    assert list(reading.dataset.firms) == ["11", "22", "Twin"]
    assert "Twin" in said(reading, "shared_name")


def test_a_conflict_keeps_the_earlier_value_until_the_user_settles_it():
    files = {"a.csv": PANEL, "b.csv": "company,year,equity,total_assets\nAlpha,2023,40,120"}
    reading = read(files)
    (conflict,) = reading.conflicts
    assert (conflict.firm, conflict.column, conflict.kept, conflict.other) == ("Alpha", "total_assets", 100, 120)
    assert "100 (a.csv, C2), which was kept, and 120 (b.csv, D2)" in said(reading, "conflict")
    settled = read(files, Corrections().with_cell("Alpha", "2023", "total_assets", 120))
    assert by_period(settled, "total_assets") == {"2023": 120}
    assert settled.conflicts == ()
    assert [notice.kind for notice in settled.notices] == ["corrected"]
    assert settled.origins(0)["total_assets"].file == ""


def test_an_item_that_contradicts_its_line_is_reported():
    reading = read({"a.csv": PANEL, "b.csv": "company,year,1300,1495\nAlpha,2023,120,40"})
    assert "“Total assets” is given by name and by line code" in said(reading, "conflict")


def test_a_firm_year_given_twice_is_reported():
    reading = read("company,year,equity,cash\nA,2023,3,1\nA,2020,1,1\nA,2021,2,1\nA,2020,9,1")
    assert by_period(reading, "equity") == {"2023": 3, "2020": 1, "2021": 2}
    assert "A 2020" in said(reading, "duplicate_rows")


def test_units_are_reconciled_within_a_firm_and_only_for_amounts():
    reading = read(
        {
            "a.csv": "In thousands\ncompany,year,total_assets,cash\nA,2023,5400,1",
            "b.csv": "In millions\ncompany,year,total_assets,revenue,current_ratio\nA,2023,5,2,1.5\nB,2023,7,3,2",
        }
    )
    assert column(reading, "revenue") == {("A", "2023"): 2000, ("B", "2023"): 3}
    assert column(reading, "current_ratio")["A", "2023"] == 1.5
    assert not reading.conflicts


def test_files_are_told_apart_by_content():
    documents = [opened(text).documents[0] for text in (PANEL, PANEL.replace("Alpha", "Beta"), PANEL)]
    reading = read_documents(documents)
    assert [report.name for report in reading.files] == ["data.csv", "data.csv (2)"]
    assert "same as data.csv" in said(reading, "same_file")


def test_slipped_headings_are_caught_by_the_identities():
    slipped = "company,year,1095,1195,1300,1495\nA,2023,40,100,30,70\nB,2023,20,50,10,40"
    reading = read({"good.csv": PANEL, "slipped.csv": slipped})
    assert said(reading, "no_evidence").startswith("slipped.csv was not loaded")
    assert reading.files[0].notices == ()


def test_every_value_has_its_origin():
    book = xlsx({"Data": "Title\n\n| Firm | Year | Total Assets | Equity\n| A | 2023 | 5 |"})
    assert read({"a.xlsx": book}).origins(0) == {"total_assets": Origin("a.xlsx", "Data", "D4", "Total Assets")}


def test_corrections_to_layout_firm_period_and_mapping():
    text = "Що;Скільки\nМайно;100\nСвоє;40\nЗапаси;7"
    corrections = Corrections().with_file("data.csv", layout="long", company="Альфа", period="2022", unit=1000)
    targets = {"Що": "item", "Скільки": "value", "Майно": "1300", "Своє": "own", "Запаси": "ignore"}
    reading = read(text, Corrections.from_json(corrections.with_file("data.csv", mapping=targets).to_json()))
    assert column(reading, "total_assets") == {("Альфа", "2022"): 100}
    assert list(reading.dataset.given) == ["1300", "column:Своє"]
    assert reading.files[0].unit == 1000


def test_a_corrected_cell_can_be_blanked_added_or_stale():
    corrections = Corrections().with_cell("Alpha", "2023", "equity", None).with_cell("Alpha", "2023", "cash", 5)
    reading = read(PANEL, corrections.with_cell("Gone", "2023", "cash", 1))
    assert by_period(reading, "equity") == {}
    assert by_period(reading, "cash") == {"2023": 5}
    assert "Gone 2023" in said(reading, "unused_corrections")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{", "not valid JSON"),
        ('{"version": 99}', "format 99"),
        ('{"files": {"a": {"layout": "round"}}}', "files / a / layout"),
        ('{"files": {"a": {"mapping": {"x": "nonsense"}}}}', "nonsense"),
    ],
)
def test_bad_corrections(text, words):
    with pytest.raises(InputError, match=words):
        Corrections.from_json(text)


def test_documents_survive_json():
    files = {"a.csv": PANEL, "b.xlsx": PRINTED_FORMS.read_bytes(), "c.xml": filing("S01 001", B1300=5)}
    documents = opened(files).documents
    assert tuple(Document.from_json(json.loads(json.dumps(d.to_json()))) for d in documents) == documents
    assert documents[0].to_json()["sheets"][0]["rows"][1] == ["Alpha", "2023", "100", "40"]
    with pytest.raises(InputError):
        Document.from_json({"name": "a", "kind": "table", "sheets": [{"name": "", "rows": [[{}]]}]})


def test_paths_folders_and_missing_files(tmp_path):
    (tmp_path / "2023").mkdir()
    (tmp_path / "2023" / "a.csv").write_text(PANEL)
    (tmp_path / "~$a.xlsx").write_text("lock")
    reading = read_paths([tmp_path, tmp_path / "absent.csv"])
    assert [report.name for report in reading.files] == ["2023/a.csv"]
    assert [notice.kind for notice in reading.notices] == ["missing_file"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_template_reads_back_once_filled(language):
    with using_language(language):
        workbook = load_workbook(BytesIO(blank_template()))
    codes = [cell.value[:4] for cell in workbook.active[1][3:]]
    workbook.active.append(["Альфа", "00000018", 2023, *(FULL_FORM.get(code, 0) for code in codes)])
    workbook.save(filled := BytesIO())
    dataset = read({"template.xlsx": filled.getvalue()}).dataset
    assert dataset.given.iloc[0].to_dict() == {code: FULL_FORM.get(code, 0) for code in codes}
    assert (dataset.firms, dataset.periods) == ({"00000018": "Альфа"}, ["2023"])
