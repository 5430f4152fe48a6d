"""An empty A4 document with its styles, language and page numbers."""

from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt, RGBColor

from finlib.locale import language

TEXT_WIDTH = 17.0  # centimetres

_FONT = "Times New Roman"
_DARK_BLUE, _BLACK = RGBColor(0x1F, 0x3A, 0x5F), RGBColor(0, 0, 0)
_LANGUAGE_TAGS = {"en": "en-GB", "uk": "uk-UA"}
# Size, space before and space after, in points.
_STYLES = {
    "Normal": (11.5, 0, 6),
    "Body Text": (14, 0, 0),
    "Title": (22, 0, 8),
    "Subtitle": (11.5, 0, 4),
    "Heading 1": (15, 18, 6),
    "Heading 2": (13, 14, 4),
    "Heading 3": (11.5, 10, 3),
    "Heading 4": (11.5, 6, 2),
    "Caption": (10, 8, 4),
    "List Bullet": (11.5, 0, 3),
    "Formula": (11.5, 2, 6),
    "Table Text": (9, 1.5, 1.5),
    "Table Note": (9, 4, 8),
}


def element(tag: str, **attributes: str) -> BaseOxmlElement:
    """For what python-docx has no property of its own."""
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def blank_document(title: str, *, coursework: bool = False) -> Document:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin, section.right_margin = Cm(2.5), Cm(21 - 2.5 - TEXT_WIDTH)
    section.top_margin = section.bottom_margin = Cm(2)
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    footer._p.append(element("fldSimple", instr="PAGE"))

    tag = _LANGUAGE_TAGS.get(language(), language())
    for setting in document.styles.element.xpath("w:docDefaults//w:lang"):
        setting.set(qn("w:val"), tag)
    properties = document.core_properties
    properties.title, properties.language = title[:255], tag
    properties.author = properties.comments = ""
    properties.created = properties.modified = datetime.now(UTC)
    _set_styles(document)
    if coursework:
        _set_coursework_styles(document)
    return document


def _set_styles(document: Document) -> None:
    styles = document.styles
    for name, (size, before, after) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        for inherited in style.element.xpath("w:rPr/w:rFonts | w:rPr/w:spacing | w:pPr/w:contextualSpacing"):
            inherited.getparent().remove(inherited)  # the theme's font would win over ours
        style.font.name, style.font.size = _FONT, Pt(size)
        style.font.color.rgb = _DARK_BLUE if name.startswith(("Title", "Heading")) else _BLACK
        layout = style.paragraph_format
        layout.space_before, layout.space_after = Pt(before), Pt(after)
        layout.line_spacing = 1.0 if name.startswith("Table") else 1.1
    for margin in styles["Table Grid"].element.xpath(".//w:tblCellMar/w:left | .//w:tblCellMar/w:right"):
        margin.set(qn("w:w"), str(Cm(0.1).twips))
    styles["Formula"].font.italic = True
    styles["Formula"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER


def _set_coursework_styles(document: Document) -> None:
    """What Ukrainian universities ask for: black, 14 points, one and a half lines, justified, indented."""
    styles = document.styles
    for name, size in {
        "Title": 16,
        "Heading 1": 14,
        "Heading 2": 14,
        "Heading 3": 11.5,
        "Heading 4": 11.5,
        "Caption": 12,
    }.items():
        styles[name].font.size, styles[name].font.color.rgb = Pt(size), _BLACK
    for border in styles["Title"].element.xpath("w:pPr/w:pBdr"):
        border.getparent().remove(border)
    styles["Title"].font.bold = styles["Heading 1"].font.all_caps = True
    styles["Caption"].font.bold = styles["Subtitle"].font.italic = False
    styles["Table Text"].font.size = styles["Table Note"].font.size = Pt(10)
    for name in ("Title", "Subtitle", "Heading 1"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    body = styles["Body Text"].paragraph_format
    body.alignment, body.line_spacing = WD_ALIGN_PARAGRAPH.JUSTIFY, 1.5
    body.first_line_indent = styles["Heading 2"].paragraph_format.first_line_indent = Cm(1.25)
