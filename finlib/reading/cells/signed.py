"""Files inside an electronic signature: PKCS #7 (.p7s) and the filing programs' envelopes around it.

The signature is not verified. Its certificates name people, and are dropped.
"""

import base64
import binascii
import re

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.refusals import damaged

_LENGTH = rb"(?:[\x00-\x80]|\x81.|\x82..|\x83...|\x84....)"
_PKCS7 = re.compile(rb"\x30%s\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07([\x02\x03])" % _LENGTH, re.DOTALL)  # 3: encrypted
_ENVELOPES = (b"UA1_SIGN", b"UA_SIGN", b"UA1_CRYPT", b"TRANSPORTABLE", b"ZPOSTTRANSPORTABLE", b"CERTCRYPT")
_AS_TEXT = re.compile(rb"(?:-----BEGIN (?:PKCS7|CMS)-----\s*)?(MI[A-Za-z0-9+/=\s]{60,})")
_CONSTRUCTED = 0x20
_DEEPEST = 12


def signed_content(data: bytes) -> bytes | None:
    """What was signed, however many times, or None if the file is not a signature."""
    content = None
    for _layer in range(_DEEPEST):
        if (inner := _unwrapped(data if content is None else content)) is None:
            return content
        content = inner
    raise damaged()


def _unwrapped(data: bytes) -> bytes | None:
    data = _from_base64(data)
    enveloped = data.startswith(_ENVELOPES)
    found = _PKCS7.search(data) if enveloped else _PKCS7.match(data)
    if not (found or enveloped):
        return None
    if found and found[1] == b"\x03":
        raise InputError("password", Text("It is encrypted for its recipient. Use the copy saved before sending."))
    try:
        content = _encapsulated(data, found.end()) if found else None
    except (IndexError, ValueError):
        content = None
    if content == b"":
        text = Text("It is an electronic signature alone. Load the file that it signs, which came with it.")
        raise InputError("signature", text)
    # Envelopes vary, but a filing stands in them as plain text.
    if content is None and (start := re.search(rb"<\?xml|<DECLAR\b", data)):
        return data[start.start() :]
    if content is None:
        raise damaged()
    return content


def _from_base64(data: bytes) -> bytes:
    try:
        text = _AS_TEXT.match(data)
        decoded = base64.b64decode(text[1]) if text else b""
    except binascii.Error:
        return data
    return decoded if _PKCS7.match(decoded) else data


def _encapsulated(data: bytes, position: int) -> bytes:
    """[0] SignedData { version, algorithms, { type, [0] content } … }"""
    position = _enter(data, _enter(data, position, 0xA0)[0], 0x30)[0]
    for tag in (0x02, 0x31):
        position = _octets(data, position, tag)[1]
    position, end = _enter(data, position, 0x30)
    position = _octets(data, position, 0x06)[1]
    if position == end or not data[position]:
        return b""
    return _octets(data, _enter(data, position, 0xA0)[0])[0]


def _enter(data: bytes, position: int, tag: int | None = None) -> tuple[int, int | None]:
    """Where an element's contents start and end. Streaming programs leave the end unstated."""
    if tag is not None and data[position] != tag:
        raise ValueError
    start, length = position + 2, data[position + 1]
    if length == 0x80:
        return start, None
    if length > 0x80:
        start, length = start + length - 0x80, int.from_bytes(data[start : start + length - 0x80])
    if start + length > len(data):
        raise ValueError
    return start, start + length


def _octets(data: bytes, position: int, tag: int | None = None, depth: int = 0) -> tuple[bytes, int]:
    """An element's bytes, which may come in pieces, and where it ends."""
    kind = data[position]
    position, end = _enter(data, position, tag)
    if not kind & _CONSTRUCTED and end is not None:
        return data[position:end], end
    pieces: list[bytes] = []
    while data[position : position + 2] != b"\0\0" if end is None else position < end:
        if depth > _DEEPEST or len(pieces) > len(data) / 50 + 50:
            raise ValueError
        piece, position = _octets(data, position, depth=depth + 1)
        pieces.append(piece)
    return b"".join(pieces), end or position + 2
