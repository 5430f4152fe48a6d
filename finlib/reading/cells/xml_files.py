"""XML: which kind it is, if it is one that finlib reads."""

import re
from xml.etree.ElementTree import Element

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.document import Document
from finlib.reading.cells.issuer import is_issuer_report, read_issuer_report
from finlib.reading.cells.tagged import read_filing

_CLOSING_TAG = re.compile(rb"</(?:DECLAR|\w+:root)>")


def is_xml(opening: str) -> bool:
    return opening.startswith(("<?", "<!", "<DECLAR", "<html", "<table", "<z:root"))


def without_trailer(data: bytes) -> bytes:
    """A signature may follow the closing tag, and its bytes would hide the encoding."""
    closing = _CLOSING_TAG.search(data) if data[:20].lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<") else None
    is_binary = closing and re.search(rb"[\x00-\x08]", data[closing.end() :])
    return data[: closing.end()] if closing and is_binary else data


def read_xml(name: str, text: str) -> Document:
    _refuse_other_kinds(text[:5000])
    root = _parsed(text)
    if is_issuer_report(root):
        return Document.of_forms(name, read_issuer_report(root))
    # An XML signature may wrap the filing.
    filing = root if root.find("{*}DECLARHEAD") is not None else root.find(".//{*}DECLAR")
    head, body = (None, None) if filing is None else (filing.find("{*}DECLARHEAD"), filing.find("{*}DECLARBODY"))
    if head is None or body is None:
        raise InputError(
            "unknown_format", Text("It is XML, but not a Ukrainian filing (DECLAR) or an issuer's report.")
        )
    return Document(name, "filing", (read_filing(head, body),))


def _refuse_other_kinds(opening: str) -> None:
    if re.search(r"xbrl\.org/|<(\w+:)?xbrl\b", opening):
        raise InputError(
            "xbrl", Text("It is an XBRL report. Open it in a viewer, then copy its tables and paste them.")
        )
    if 'progid="Word.Document"' in opening:
        raise InputError("office", Text("It is a Word file saved as XML. Open it in Word and save it as DOCX."))
    if re.search(r"<(html|table|Workbook)\b", opening, re.IGNORECASE) and "nssmc.gov.ua/Schem" not in opening:
        raise InputError("web_page", Text("It is a web page or XML table. Open it in Excel and save as XLSX."))


def _parsed(text: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, fromstring

    try:
        return fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text), forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError("xml_entities", Text("It declares XML entities, which no filing does.")) from error
    except ParseError as error:
        raise InputError("damaged", Text("Its XML is broken on line {line}.", line=error.position[0])) from error
