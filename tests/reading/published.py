"""Synthetic statutory forms, and small writers that print them as PDF, DOCX and RTF."""

from dataclasses import dataclass
from io import BytesIO

import docx

from tests.reading.support import by_period, cells

FIRM = 'Приватне акціонерне товариство "Вільха"'
PERSON = "Прізвище-Керівника"
BALANCE_HEADINGS = ["На початок звітного періоду", "На кінець звітного періоду"]
INCOME_HEADINGS = ["За звітний період", "За аналогічний період попереднього року"]

ASSETS = cells("""
Основні засоби|1010|570 000|600 000
первісна вартість|1011|800 000|900 000
знос|1012|(230 000)|(300 000)
Довгострокові фінансові інвестиції, які обліковуються за методом участі в капіталі|1030|-|1 100
Усього за розділом I|1095|570 000|601 100
Запаси|1100|290 000|300 000
Дебіторська заборгованість за продукцію, товари, роботи, послуги|1125||158 062
Гроші та їх еквіваленти|1165|90 000|100 300
Усього за розділом II|1195|380 000|558 362
Баланс|1300|950 000|1 159 462
""")
SOURCES = cells("""
Зареєстрований капітал|1400|700 000|700 000
Нерозподілений прибуток (непокритий збиток)|1420|(280 000)|(200 000)
Неоплачений капітал|1425|( - )|( - )
Усього за розділом I|1495|420 000|500 000
Довгострокові кредити банків|1510|340 000|300 000
Усього за розділом II|1595|340 000|300 000
Поточна кредиторська заборгованість за товари, роботи, послуги|1615|190 000|359 462
Усього за розділом III|1695|190 000|359 462
Баланс|1900|950 000|1 159 462
""")
INCOME = cells("""
Чистий дохід від реалізації продукції (товарів, робіт, послуг)|2000|1 200 000|900 000
Собівартість реалізованої продукції|2050|(1 040 330)|(825 000)
Валовий прибуток|2090|159 670|75 000
Адміністративні витрати|2130|(59 670)|(90 000)
Прибуток від операційної діяльності|2190|100 000|-
збиток|2195|( - )|(15 000)
Прибуток до оподаткування|2290|100 000|-
збиток|2295|( - )|(15 000)
Витрати (дохід) з податку на прибуток|2300|(20 000)|-
Чистий прибуток|2350|80 000|-
збиток|2355|( - )|(15 000)
Сукупний дохід (сума рядків 2350, 2355 та 2460)|2465|80 000|(15 000)
""")
EXPECTED = {
    "total_assets": {"2024": 1_159_462, "2023": 950_000},
    "trade_receivables": {"2024": 158_062, "2023": 0},
    "accumulated_depreciation": {"2024": 300_000, "2023": 230_000},
    "retained_earnings": {"2024": -200_000, "2023": -280_000},
    "equity": {"2024": 500_000, "2023": 420_000},
    "revenue": {"2024": 1_200_000, "2023": 900_000},
    "cost_of_sales": {"2024": 1_040_330, "2023": 825_000},
    "net_income": {"2024": 80_000, "2023": -15_000},
}
PAGE_BREAK = object()
SIGNATURES = [f"Керівник {PERSON}", "Головний бухгалтер", PERSON]
PROSE = [
    "Підприємство здійснює діяльність на підставі статуту. Аудитор, код за ЄДРПОУ 31234567, перевірив",
    f"баланс на 31 грудня 2015 року та рядки 1300, 1495 і 2350. Голова правління {PERSON}.",
]


def figures(reading):
    return {item: by_period(reading, item) for item in EXPECTED}


def table(corner, lines, headings):
    return [[corner, "Код рядка", *headings], [str(n + 1) for n in range(len(headings) + 2)], *lines]


def changed(lines, code, column, text):
    return [[*line[:column], text, *line[column + 1 :]] if line[1] == code else line for line in lines]


def title_block(firm=FIRM, code="00000026", day="2025 01 01"):
    return [
        ["", "", "Дата (рік, місяць, число)", day],
        [f"Підприємство {firm}", "", "за ЄДРПОУ", code],
        ["Вид економічної діяльності Виробництво", "", "за КВЕД", "25.11"],
        f"Адреса, телефон {PERSON}",
        "Одиниця виміру: тис. грн",
    ]


def balance(
    assets=ASSETS, sources=SOURCES, headings=BALANCE_HEADINGS, title=("Баланс", "на 31 грудня 2024 р."), **firm
):
    """A document is a list of paragraphs and of table rows."""
    tables = [*table("Актив", assets, headings), "", *table("Пасив", sources, headings)]
    return [*title_block(**firm), *title, "Форма №1 Код за ДКУД 1801001", *tables, *SIGNATURES]


def income(lines=INCOME, headings=INCOME_HEADINGS, title=("Звіт про фінансові результати", "за 2024 р."), **firm):
    return [*title_block(**firm), *title, "Форма №2", *table("Стаття", lines, headings), *SIGNATURES]


@dataclass(frozen=True)
class Style:
    """`code_line` and `figure_line` say on which line of a wrapped name they stand: 0 is the first, -1 the last."""

    align: float = 1
    code_line: int = -1
    figure_line: int = -1
    brackets_at_edges: bool = False
    lines_on_page: int = 60
    tracking: float = 0
    turned: bool = False
    scanned: bool = False
    mirror: int = 0


_SIZE, _LEADING = 8, 11
_NARROW = " ().,-"


def pdf(parts, **style):
    style = Style(**style)
    pages, line = [[]], 0
    for part in parts:
        height, texts = (0, []) if part is PAGE_BREAK else _set([part] if isinstance(part, str) else part, style)
        if part is PAGE_BREAK or line + height > style.lines_on_page:
            pages.append([])
            line = 0
        shift = style.mirror * (len(pages) % 2)
        pages[-1] += [(x + shift, 800 - (line + n) * _LEADING, text) for x, n, text in texts]
        line += height + 0.2
    return pdf_of_pages(pages, style)


def _width(text, style):
    return sum((0.25 if letter in _NARROW else 0.5) * _SIZE + style.tracking for letter in text)


def _wrapped(text, room, style):
    lines = [""]
    for word in text.split():
        if lines[-1] and _width(f"{lines[-1]} {word}", style) > room:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def _set(row, style):
    """A row's height in lines, and the `x, line, text` of what it holds."""
    if len(row) == 1:
        return 1, [(40, 0, row[0])]
    step = 270 / max(len(row) - 2, 1)
    edges = [40, 250, *(290 + step * n for n in range(len(row) - 1))]
    columns = [
        _wrapped(text, right - left - 4, style) for text, left, right in zip(row, edges, edges[1:], strict=False)
    ]
    height, texts = max(map(len, columns)), []
    for number, (lines, left, right) in enumerate(zip(columns, edges, edges[1:], strict=False)):
        is_figure = number > 1 and row[1].isdecimal() and row[0] != "1"
        align = style.align if is_figure else 0.5 if number else 0
        start = (style.figure_line if is_figure else style.code_line) % height if number and row[1].isdecimal() else 0
        for n, text in enumerate(lines, start):
            if is_figure and style.brackets_at_edges and text.startswith("("):
                texts += [(left + 1, n, "("), (right - 4, n, ")")]
                text = text.strip("( )")
            margin = 8 if number > 1 else 2
            texts.append((left + margin + (right - left - 2 * margin - _width(text, style)) * align, n, text))
    return height, texts


def pdf_of_pages(pages, style=None, trailer=""):
    """Pages of `x, y, text`, in a font of plain boxes, so that nothing depends on the fonts installed."""
    style = style or Style()
    letters = bytes(range(32, 256)).decode("cp1251", errors="replace")
    meanings = " ".join(f"<{code:02x}> <{ord(letter):04x}>" for code, letter in enumerate(letters, 32))
    widths = [250 if letter in _NARROW else 500 for letter in letters]
    shapes = 6 + 2 * len(pages)
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        f"<< /Type /Pages /Count {len(pages)} /Kids [{' '.join(f'{6 + 2 * n} 0 R' for n in range(len(pages)))}] >>",
        "<< /Type /Font /Subtype /Type3 /FontMatrix [.001 0 0 .001 0 0] /FontBBox [0 -200 500 800] /ToUnicode 4 0 R "
        f"/FirstChar 32 /LastChar 255 /Widths [{' '.join(map(str, widths))}] /CharProcs << /w250 {shapes} 0 R "
        f"/w500 {shapes + 1} 0 R >> /Encoding << /Differences [32 {' '.join(f'/w{width}' for width in widths)}] >> >>",
        _stream(f"1 begincodespacerange <00> <FF> endcodespacerange {len(letters)} beginbfchar {meanings} endbfchar"),
        _stream("a", "/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8"),
    ]
    for number, texts in enumerate(pages):
        content = ["0 1 -1 0 842 0 cm"] if style.turned else []
        content += ["q 595 0 0 842 0 0 cm /Scan Do Q 3 Tr"] if style.scanned else []
        for x, y, text in texts:
            spelled = text.encode("cp1251").hex()
            content.append(f"BT /F {_SIZE} Tf {style.tracking} Tc {x:.2f} {y:.2f} Td <{spelled}> Tj ET")
        objects += [
            f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {'842 595' if style.turned else '595 842'}] "
            f"/Contents {7 + 2 * number} 0 R /Resources << /Font << /F 3 0 R >> /XObject << /Scan 5 0 R >> >> >>",
            _stream("\n".join(content)),
        ]
    objects += [_stream(f"{width} 0 0 0 {width} 700 d1 0 0 {width} 700 re f") for width in (250, 500)]
    file, offsets = "%PDF-1.4\n", []
    for number, body in enumerate(objects, 1):
        offsets.append(f"{len(file):010} 00000 n \n")
        file += f"{number} 0 obj\n{body}\nendobj\n"
    index = f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n{''.join(offsets)}"
    ending = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R {trailer} >>\nstartxref\n{len(file)}\n%%EOF"
    return (file + index + ending).encode()


def _stream(content, entries=""):
    return f"<< /Length {len(content)} {entries} >>\nstream\n{content}\nendstream"


def word(parts):
    document, current = docx.Document(), None
    for part in parts:
        if isinstance(part, str):
            document.add_paragraph(part)
            current = None
        elif part is not PAGE_BREAK:
            if current is None or len(current.columns) != len(part):
                current = document.add_table(0, len(part))
            for cell, text in zip(current.add_row().cells, part, strict=True):
                cell.text = text
    document.save(stream := BytesIO())
    return stream.getvalue()


def rtf(parts, unicode=False):
    def spelled(text):
        if unicode:
            return "".join(c if c.isascii() else f"\\u{ord(c)}\\'3f" for c in text).replace("\n", "\\par ")
        return "".join(c if c.isascii() else f"\\'{c.encode('cp1251')[0]:x}" for c in text).replace("\n", "\\par ")

    body = []
    for part in parts:
        if isinstance(part, str):
            body.append(f"\\pard {{\\b {spelled(part)}}}\\par")
        elif part is not PAGE_BREAK:
            edges = "".join(f"\\cellx{4000 + 1500 * n}" for n in range(len(part)))
            body.append(f"\\trowd{edges}\\pard\\intbl " + "".join(f"{spelled(text)}\\cell " for text in part) + "\\row")
    head = "{\\rtf1\\ansi\\ansicpg1251{\\fonttbl{\\f0 Times;}}{\\info{\\author " + spelled(PERSON) + "}}"
    return (head + "{\\pict\\bin3 }}}}" + "\r\n".join(body) + "}").encode()


WRITERS = {"pdf": pdf, "docx": word, "rtf": rtf}
