"""The limits that files share, and those that the app's owner can set."""

import gzip
from pathlib import Path

import pytest

import finlib
from finlib.reading import limits, open_files, read_paths
from finlib.reading.cells.folders import open_paths
from tests.reading.support import PANEL, opened, refusal, xlsx

WIDE = "company," + ",".join(f"c{n}" for n in range(999)) + "\n" + "A,1\n" * 20_001


def test_a_folder_of_too_many_files_is_refused_before_any_is_opened(tmp_path, monkeypatch):
    for number in range(5001):
        (tmp_path / f"{number}.csv").touch()
    monkeypatch.setattr(Path, "open", lambda *_arguments: pytest.fail("a file was opened"))
    (notice,) = read_paths([tmp_path]).notices
    assert str(notice) == "None of the files was loaded. There are more than the limit of 5,000 files."


def test_plain_files_share_the_total(tmp_path, monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_TOTAL_MB", "1")
    files = {f"{number}.csv": PANEL + " " * 400_000 for number in range(3)}
    assert "Together the files are larger than the limit of 1 MB" in str(refusal(files))
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(finlib.InputError, match="limit of 1 MB"):
        finlib.read(tmp_path)


def test_one_file_that_is_too_large_does_not_stop_the_rest(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_FILE_MB", "1")
    monkeypatch.setenv("FINLIB_MAX_TOTAL_MB", "1")
    result = opened({"large.csv": " " * 2**21, "small.csv": PANEL})
    assert [document.name for document in result.documents] == ["small.csv"]
    assert [str(notice) for notice in result.failures] == [
        "large.csv was not loaded. It is larger than the limit of 1 MB."
    ]


def test_files_added_later_share_the_limits_with_those_loaded(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_CELLS", "12")
    loaded = opened(PANEL).documents  # of 8 cells
    (failure,) = open_files([("more.csv", PANEL.encode())], loaded=loaded).failures
    assert "limit of 12 cells" in str(failure)


def test_python_reads_what_the_app_refuses(tmp_path):
    assert "limit of 20,000,000 cells" in str(refusal(WIDE))
    (tmp_path / "wide.csv").write_text(WIDE)
    with limits.applied(limits.OWN_COMPUTER):
        assert open_paths([tmp_path]).documents[0].sheets[0].height == 20_002


def test_a_workbook_has_a_limit_of_its_own(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_WORKBOOK_CELLS", "5")
    assert "limit of 5 cells" in str(refusal({"a.xlsx": xlsx({"Data": PANEL.replace(",", "|")})}))
    assert opened(PANEL).documents


@pytest.mark.parametrize("value", ["many", "0", "-5", "1.5"])
def test_a_setting_that_is_not_a_count_is_named(monkeypatch, value):
    monkeypatch.setenv("FINLIB_MAX_FILES", value)
    assert f"FINLIB_MAX_FILES must be a whole number above 0, not “{value}”" in str(opened(PANEL).failures[0])


def test_a_gzip_file_is_read_whole_whatever_size_it_states():
    parts = gzip.compress(PANEL.encode()) + gzip.compress(b"Beta,2023,1,1\n")
    assert opened(parts).documents[0].sheets[0].height == 3
