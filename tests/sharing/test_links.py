import base64
import zlib

import pytest

from finlib import InputError, Scenario
from finlib.samples import DEFAULT_SAMPLE
from finlib.sharing.link import MAX_LENGTH, Link, scenario_from_query, to_query

TUNED = Scenario().replace(
    period="2022", excluded=["Secret Ltd"], pinned=["Other Ltd"], harrington={"weights": {"net_margin": 2}}
)


def unpacked(query):
    return zlib.decompress(base64.urlsafe_b64decode(query["s"] + "==")).decode()


def token(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode()


def test_the_defaults_need_no_address():
    assert to_query(Link(DEFAULT_SAMPLE, Scenario())) == {}


def test_a_link_to_a_sample_carries_the_whole_scenario_compactly():
    query = to_query(Link(DEFAULT_SAMPLE, TUNED))
    assert scenario_from_query(query) == TUNED
    assert len(query["s"]) < 200


def test_a_link_to_uploaded_data_names_no_firm_and_admits_it():
    query = to_query(Link(None, TUNED))
    assert "Ltd" not in unpacked(query)
    assert (query["data"], query["partial"]) == ("own", "1")
    assert scenario_from_query(query).harrington == TUNED.harrington


def test_settings_too_long_for_an_address_are_left_out_and_flagged():
    names = [str(hash((n, 1.5))) for n in range(1000)]
    assert to_query(Link(DEFAULT_SAMPLE, Scenario(excluded=names))) == {"data": DEFAULT_SAMPLE, "partial": "1"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (to_query(Link(DEFAULT_SAMPLE, TUNED))["s"][:-4], "cut short"),
        ("ґ!?", "damaged"),
        ("A" * (MAX_LENGTH + 1), "longer than"),
        (token(b" " * 3_000_000), "damaged"),
        (token(b"[" * 100_000), "not valid JSON"),
        (token(b'{"version": 99}'), "format version 99"),
        (token(b'{"version": 1, "pca": {"min_share": 7}}'), "pca.min_share"),
    ],
    ids=["cut", "foreign", "long", "swollen", "deep", "newer", "out of range"],
)
def test_a_bad_link_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        scenario_from_query({"s": text})
