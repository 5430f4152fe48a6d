"""The scenario in a page's address. It never carries uploaded figures or the names of uploaded firms."""

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass

from finlib.locale import Text
from finlib.notices import InputError
from finlib.samples import DEFAULT_SAMPLE
from finlib.scenario import Scenario

OWN_DATA = "own"
MAX_LENGTH = 6000  # common proxies refuse a request line of 8 kB
_MAX_UNPACKED = 200_000
PARAMETERS = ("data", "s", "partial", "auto")


@dataclass(frozen=True)
class Link:
    """`sample` is None for uploaded data. `partial` says that the sender had more than a link can carry."""

    sample: str | None
    scenario: Scenario
    partial: bool = False
    yardstick_chosen: bool | None = None  # False where the app chooses it from the data


def to_query(link: Link) -> dict[str, str]:
    """Empty for the default sample and settings."""
    scenario, partial = link.scenario, link.partial
    if link.sample is None:
        partial = partial or bool(scenario.excluded)
        scenario = scenario.model_copy(update={"excluded": (), "pinned": ()})
    query = {}
    stored = scenario.to_dict()
    if link.yardstick_chosen and link.sample is not None:  # even the default, or an upload would overrule it
        stored["yardstick"] = scenario.yardstick
    if len(stored) > 1:
        packed = zlib.compress(json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode(), 9)
        query["s"] = base64.urlsafe_b64encode(packed).decode().rstrip("=")
    if len(query.get("s", "")) > MAX_LENGTH:
        query, partial = {}, True
    if partial:
        query["partial"] = "1"
    if link.sample is None and link.yardstick_chosen is False:
        query["auto"] = "1"
    if query or link.sample != DEFAULT_SAMPLE:
        query = {"data": link.sample or OWN_DATA} | query
    return query


def scenario_from_query(query: Mapping[str, str]) -> Scenario:
    return Scenario.from_json(_unpacked(query["s"])) if query.get("s") else Scenario()


def chooses_yardstick(query: Mapping[str, str]) -> bool:
    """For a query whose scenario opens. A link to uploaded data, or of version 1, must give the results it gave.

    Under `auto` the app had chosen, and on the same files it will choose alike.
    """
    if "auto" in query:
        return False
    stored = json.loads(_unpacked(query["s"])) if query.get("s") else {}
    return sample_from_query(query) is None or "yardstick" in stored or stored.get("version") == 1


def _unpacked(token: str) -> bytes:
    if len(token) > MAX_LENGTH:
        raise InputError("link_too_long", Text("The link is longer than finlib ever makes one."))
    unpacker = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(token + "=" * (-len(token) % 4))
        unpacked = unpacker.decompress(packed, _MAX_UNPACKED)
    except (ValueError, zlib.error):
        unpacked = b""
    if not unpacker.eof:  # reached only when the checksum has matched
        raise InputError("link_damaged", Text("The link is damaged or was cut short."))
    return unpacked


def sample_from_query(query: Mapping[str, str]) -> str | None:
    data = query.get("data") or DEFAULT_SAMPLE
    return None if data == OWN_DATA else data
