"""One invented set of statements, written out in the many ways that people and programs write them."""

from dataclasses import dataclass
from itertools import product
from random import Random

from tests.reading.support import delimited, xlsx

YEARS = (2022, 2023, 2024)
# Each line's code, then its names in English and in Ukrainian. Some are names that finlib does not know.
LINES = {
    "intangible_assets": ("1000", "Intangible assets|Intangibles", "Нематеріальні активи"),
    "fixed_assets": ("1010", "Property, plant and equipment|Net PPE|Net block", "Основні засоби"),
    "other_fixed": ("1090", "Other non-current assets|Deferred tax assets", "Інші необоротні активи"),
    "non_current_assets": ("1095", "Total non-current assets", "Усього необоротних активів|Необоротні активи"),
    "inventories": ("1100", "Inventories|Inventory|Stocks", "Запаси"),
    "trade_receivables": ("1125", "Trade receivables|Accounts receivable, net", "Торгова дебіторська заборгованість"),
    "cash": ("1165", "Cash and cash equivalents|Cash|Cash at bank", "Гроші та їх еквіваленти|Грошові кошти"),
    "current_assets": ("1195", "Total current assets|TotalCurrentAssets", "Усього оборотних активів|Оборотні активи"),
    "total_assets": ("1300", "Total assets|TOTAL ASSETS|total_assets", "Усього активів|Баланс|Валюта балансу"),
    "share_capital": ("1400", "Share capital|Common stock", "Зареєстрований капітал|Статутний капітал"),
    "retained_earnings": ("1420", "Retained earnings|Retained profits", "Нерозподілений прибуток (непокритий збиток)"),
    "equity": ("1495", "Total equity|Total stockholders' equity (deficit)|Total own funds", "Власний капітал"),
    "long_loans": ("1510", "Long-term debt|Bonds", "Довгострокові кредити банків"),
    "provisions": ("1520", "Provisions|Deferred tax liabilities", "Довгострокові забезпечення"),
    "long_term_liabilities": ("1595", "Total non-current liabilities", "Довгострокові зобов'язання"),
    "short_loans": ("1600", "Short-term debt|Bank overdraft", "Короткострокові кредити банків"),
    "trade_payables": ("1615", "Trade payables|Accounts payable", "Торгова кредиторська заборгованість"),
    "current_liabilities": ("1695", "Total current liabilities", "Поточні зобов’язання"),
    "equity_and_liabilities": ("1900", "Total equity and liabilities", "Усього пасивів|Баланс пасив"),
    "revenue": ("2000", "Revenue|Net sales|Total revenues", "Чистий дохід від реалізації продукції|Виручка"),
    "cost_of_sales": ("2050", "Cost of sales|Cost of goods sold", "Собівартість реалізованої продукції"),
    "gross_profit": ("2090", "Gross profit|Gross profit (loss)", "Валовий прибуток (збиток)"),
    "overheads": ("2130", "Administrative expenses", "Адміністративні витрати"),
    "operating_profit": ("2190", "Operating profit|Operating income (loss)", "Операційний прибуток"),
    "finance_costs": ("2250", "Finance costs|Interest expense", "Фінансові витрати"),
    "pretax_profit": ("2290", "Profit before tax|Income (loss) before income taxes", "Прибуток до оподаткування"),
    "net_income": ("2350", "Net income|Profit for the year|Net income (loss)", "Чистий прибуток (збиток)"),
}
SECTIONS = {
    "non_current_assets": ("intangible_assets fixed_assets other_fixed", "Non-current assets", "I. Необоротні активи"),
    "current_assets": ("inventories trade_receivables cash", "Current assets:", "II. Оборотні активи"),
    "equity": ("share_capital retained_earnings", "Stockholders' equity:", "I. Власний капітал"),
    "long_term_liabilities": ("long_loans provisions", "Non-current liabilities", "II. Довгострокові зобов'язання"),
    "current_liabilities": ("short_loans trade_payables", "Current liabilities:", "III. Поточні зобов'язання"),
}
SIDES = {
    "total_assets": ("non_current_assets current_assets", "ASSETS", "Актив"),
    "equity_and_liabilities": ("equity long_term_liabilities current_liabilities", "EQUITY AND LIABILITIES", "Пасив"),
}
FLOWS = [line for line, (code, *_names) in LINES.items() if code >= "2000"]
COSTS = ("cost_of_sales", "overheads", "finance_costs")
FIRMS = (("Alder Ltd", "Birch Ltd", "Cedar Ltd"), ("ТОВ «Вільха»", "ТОВ «Береза»", "ТОВ «Кедр»"))


def figures(firm, year):
    """The third firm is insolvent, and the second makes a loss."""
    random = Random(firm * 10_000 + year)
    parts = [part for section in SECTIONS.values() for part in section[0].split()]
    known = {line: random.randint(150, 2900) for line in parts}
    known["long_loans"] += 14_000 * (firm == 2)
    assets = sum(known[part] for part in parts[:6])
    known["retained_earnings"] = assets - sum(known[part] for part in parts[6:] if part != "retained_earnings")
    for total, (listed, *_headings) in (SECTIONS | SIDES).items():
        known[total] = sum(known[part] for part in listed.split())
    known["total_liabilities"] = assets - known["equity"]
    revenue = known["revenue"] = random.randint(8000, 15_000)
    known |= {"cost_of_sales": revenue * 7 // 10, "overheads": revenue // (3 if firm == 1 else 8)}
    known["finance_costs"] = random.randint(40, 300)
    known["gross_profit"] = revenue - known["cost_of_sales"]
    known["operating_profit"] = known["gross_profit"] - known["overheads"]
    known["pretax_profit"] = known["net_income"] = known["operating_profit"] - known["finance_costs"]
    return known


@dataclass
class Written:
    files: dict
    firms: dict  # each firm's number, by its name
    sheets: dict


class Writer:
    def __init__(self, seed):
        random = self.random = Random(seed)
        self.uk = random.random() < 0.5
        self.names = {line: random.choice(spelt[1 + self.uk].split("|")) for line, spelt in LINES.items()}
        self.firms = random.sample(range(3), random.randint(1, 3))
        self.years = sorted(random.sample(YEARS, random.randint(1, 3)), reverse=self.maybe())
        self.is_workbook = self.maybe()
        self.style = random.choice(["plain", "spaced", "brackets", *["typed"] * 3 * self.is_workbook])
        self.cost_sign = random.choice([1, -1])
        dates = ("{}", "{} р.", "на 31.12.{}") if self.uk else ("{}", "FY{}", "Dec. 31, {}", "FY{0} (Dec 31, {0})")
        self.date = random.choice([*dates, "{}-12-31"])

    def maybe(self, chance=0.5):
        return self.random.random() < chance

    def say(self, english, ukrainian):
        return self.random.choice((ukrainian if self.uk else english).split("|"))

    def firm(self, number):
        return FIRMS[self.uk][number]

    def number(self, value):
        if self.style == "typed":
            return value
        if self.style == "plain":
            return str(value)
        text = f"{abs(value):,}".replace(",", " ")
        return text if value >= 0 else f"({text})" if self.style == "brackets" else f"−{text}"

    def cell(self, firms, year, line):
        return self.number(sum(figures(firm, year)[line] for firm in firms) * (self.cost_sign if line in COSTS else 1))

    def some_lines(self):
        lines = self.random.sample(list(LINES), self.random.randint(3, len(LINES)))
        if self.maybe(0.25):  # an extract by line codes
            self.names = {line: spelt[0] for line, spelt in LINES.items()}
            lines = [line for line in LINES if line in lines or line in ("total_assets", "equity", "current_assets")]
        return lines if self.maybe() else [line for line in LINES if line in lines]

    def title(self):
        rows = [[self.say("Key figures|Data for the seminar", "Вихідні дані|Таблиця 2.1")], []]
        return rows[: self.random.randint(0, 2)]

    def panel(self):
        lines, total = (
            self.some_lines(),
            self.say("Total|Total for the group|All firms, total", "Разом|Усього по групі|Група, разом"),
        )
        rows = [
            [self.say("Company|Name|Borrower", "Підприємство|Назва|Позичальник"), self.say("Year|Date", "Рік|Період")]
        ]
        rows[0] += [self.names[line] for line in lines]
        with_totals = self.maybe(0.4)
        for year in self.years:
            groups = [(self.firm(firm), [firm]) for firm in self.firms]
            groups.insert(self.random.choice([0, len(groups)]), (total, self.firms)) if with_totals else None
            rows += [
                [name, self.date.format(year), *(self.cell(firms, year, line) for line in lines)]
                for name, firms in groups
            ]
        return rows

    def firms_in_rows(self):
        rows = self.panel()
        if self.maybe(0.3) and len(rows[0]) > 5:
            banner = self.say("Assets/Liabilities/Equity/Revenue", "Активи/Зобов'язання/Капітал/Виручка").split("/")
            rows.insert(0, ["", "", *banner])
        return {"Data": self.title() + rows}

    def firms_in_columns(self):
        return {"Data": self.title() + [list(row) for row in zip(*self.panel(), strict=True)]}

    def dated_headings(self):
        pairs = list(product(self.some_lines(), self.years))
        form = self.random.choice(["{} {}", "{} ({})", "{1} {0}", "{}, " + self.say("th EUR", "тис. грн") + " {}"])
        self.names = {line: self.random.choice(spelt[1 + self.uk].split("|")) for line, spelt in LINES.items()}
        rows = [[self.say("Company|", "Підприємство|"), *(form.format(self.names[line], year) for line, year in pairs)]]
        rows += [[self.firm(firm), *(self.cell([firm], year, line) for line, year in pairs)] for firm in self.firms]
        return {"Data": self.title() + rows}

    def long(self):
        keys = list(product(self.firms, self.years, self.some_lines()))
        self.random.shuffle(keys)
        rows = [self.say("Company/Year/Item/Value", "Підприємство/Рік/Показник/Значення").split("/")]
        rows += [[self.firm(firm), year, self.names[line], self.cell([firm], year, line)] for firm, year, line in keys]
        order = self.random.sample(range(4), 4)
        return {"Data": self.title() + [[row[n] for n in order] for row in rows]}

    def outline(self):
        """The labels of a printed balance sheet, each with its line or None."""
        has_headings, rows = self.maybe(0.8), []
        bare = self.say("Total|Total:|", "Усього|Разом|Усього за розділом|")
        sections, sides = (self.random.choice(["named", "bare", "mixed", "absent"][:n]) for n in (4, 3))

        def total(line, manner):
            manner = self.random.choice(["named", "bare", "absent"]) if manner == "mixed" else manner
            return [] if manner == "absent" else [(self.names[line] if manner == "named" else bare, line)]

        for side in self.random.sample(list(SIDES), 2) if self.maybe(0.2) else SIDES:
            listed = SIDES[side][0].split()
            rows += [(SIDES[side][1 + self.uk], None)] * self.maybe()
            for section in listed[:: self.random.choice([1, -1])]:
                rows += [(SECTIONS[section][1 + self.uk], None)] * has_headings
                for line in SECTIONS[section][0].split():
                    rows.append((self.names[line], line))
                    if line == "inventories" and self.maybe(0.2):
                        rows.append((self.say("of which goods", "у тому числі товари"), "intangible_assets"))
                rows += total(section, sections)
            rows += total(side, sides)
        return rows

    def printed(self, firm, labels, scale=None):
        extra = self.say("Change|Budget 2025|TTM", "Відхилення|План 2025") if self.maybe(0.3) else None
        rows = [
            [
                self.say("|Item|In thousands", "|Показник|Стаття"),
                *map(self.date.format, self.years),
                *[extra] * bool(extra),
            ]
        ]
        for label, line in labels:
            if line and scale:
                base = "revenue" if line in FLOWS else "total_assets"
                shares = (scale * figures(firm, year)[line] / figures(firm, year)[base] for year in self.years)
                cells = [round(share, 2) if self.is_workbook else f"{share:.2f}" for share in shares]
            else:
                cells = [self.cell([firm], year, line) for year in self.years] if line else []
            rows.append([label, *cells, *[self.number(self.random.randint(5, 900))] * bool(extra and line)])
        return rows

    def statements(self):
        self.firms = self.firms[:1]
        balance, flows = self.outline(), [(self.names[line], line) for line in FLOWS]
        if self.maybe(0.2):
            flows += [(self.say("Of which exports", "Експорт"), None), (self.names["revenue"], "overheads")]
        tables = {
            self.say("Balance", "Баланс"): self.printed(self.firms[0], balance),
            "P&L": self.printed(self.firms[0], flows),
        }
        if self.maybe(0.3):
            name = self.say("Common size|Analysis", "Структура|Аналіз")
            tables[name] = self.printed(
                self.firms[0], self.random.choice([balance, flows]), self.random.choice([1, 100])
            )
        if self.maybe(0.15):
            width = max(len(row) for rows in tables.values() for row in rows)
            tables = {
                name: [[*[*row[1:], *[""] * width][: width - 1], row[0]] for row in rows]
                for name, rows in tables.items()
            }
        order = self.random.sample(list(tables), len(tables))
        title = [[self.firm(self.firms[0])]] * self.maybe()
        if self.is_workbook and self.maybe(0.7):
            return {name: title + tables[name] for name in order}
        return {"Data": title + [row for name in order for row in (*tables[name], [])]}

    def write(self):
        layouts = [self.firms_in_rows, self.firms_in_columns, self.dated_headings, self.long, *[self.statements] * 4]
        sheets = self.random.choice(layouts)()
        if self.is_workbook and self.maybe(0.4):
            staff = [["Department", "Headcount", "Floor"], ["Sales", 12, 1], ["Works", 40, 2], ["Total", 52, ""]]
            rates = [
                ["Assumptions", 2023, 2024],
                ["Inflation", 0.12, 0.07],
                ["Revenue", 0.05, 0.04],
                ["Cost of sales", 0.03, 0.06],
            ]
            other = {"Other": self.random.choice([staff, rates, [["Prepared for the seminar"]]])}
            sheets = sheets | other if self.maybe() else other | sheets
        files = (
            {"data.xlsx": xlsx(sheets)}
            if self.is_workbook
            else {"data.csv": delimited(sheets["Data"], self.random.choice(";\t"))}
        )
        return Written(files, {self.firm(firm): firm for firm in self.firms}, sheets)
