"""The Ukrainian forms used before 2013, as sums that give today's lines.

Their codes have three digits, and one code means different things on different forms.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from finlib.statements.items import signed_terms


@dataclass(frozen=True)
class OldForm:
    """`lines` has `new = old + old` entries; `statement` is the first digit of the new codes."""

    statement: str
    size: str
    lines: str
    unused: str

    @cached_property
    def sums(self) -> dict[str, tuple[tuple[str, int], ...]]:
        entries = (entry.partition("=") for entry in self.lines.split(";"))
        return {new.strip(): signed_terms(old) for new, _equals, old in entries}

    @cached_property
    def codes(self) -> frozenset[str]:
        return frozenset([*(code for terms in self.sums.values() for code, _sign in terms), *self.unused.split()])

    def parts(self, listed: Collection[str], *, whole: bool) -> dict[str, list[tuple[str, int]]]:
        """Today's lines that these old ones give, each with its signed parts. An extract needs all the main ones."""
        found = {}
        for new, terms in self.sums.items():
            present = [term for term in terms if term[0] in listed]
            if present and (whole or all(code in listed or (self.statement, code) in _MINOR for code, _sign in terms)):
                found[new] = present
        return found


_MINOR = {
    *(("1", code) for code in ("075", "240", "270", "310", "385", "430", "450", "560", "605", "630")),
    *(("2", code) for code in ("185", "210")),
}

# Provisions (430) join the long-term liabilities, and deferred costs and income (270, 630) the current sections.
OLD_BALANCE = OldForm(
    "1",
    "full",
    """1000 = 010; 1001 = 011; 1002 = 012; 1005 = 020; 1010 = 030; 1011 = 031; 1012 = 032; 1015 = 055; 1020 = 035;
    1030 = 040; 1035 = 045; 1040 = 050; 1045 = 060; 1050 = 065 + 075; 1090 = 070; 1095 = 080;
    1100 = 100 + 120 + 130 + 140; 1101 = 100; 1102 = 120; 1103 = 130; 1104 = 140; 1110 = 110; 1120 = 150; 1125 = 160;
    1130 = 180; 1135 = 170; 1140 = 190; 1145 = 200; 1155 = 210; 1160 = 220; 1165 = 230 + 240; 1170 = 270; 1190 = 250;
    1195 = 260 + 270; 1200 = 275; 1300 = 280;
    1400 = 300 + 310; 1410 = 320 + 330; 1415 = 340; 1420 = 350; 1425 = 360; 1430 = 370; 1435 = 375 + 385;
    1495 = 380 + 385; 1500 = 460; 1510 = 440; 1515 = 450 + 470; 1520 = 430; 1595 = 480 + 430;
    1600 = 500; 1605 = 520; 1610 = 510; 1615 = 530; 1620 = 550 + 560; 1625 = 570; 1630 = 580; 1635 = 540; 1640 = 590;
    1645 = 600; 1665 = 630; 1690 = 610 + 605; 1695 = 620 + 630; 1900 = 640""",
    unused="036 037 056 057 161 162 231 400 410 415 416 417 418 420 421",
)
OLD_INCOME = OldForm(
    "2",
    "full",
    """2000 = 035; 2050 = 040; 2090 = 050; 2095 = 055; 2120 = 060; 2130 = 070; 2150 = 080; 2180 = 090; 2190 = 100;
    2195 = 105; 2200 = 110; 2220 = 120; 2240 = 130; 2250 = 140; 2255 = 150; 2270 = 160; 2275 = 165; 2290 = 170;
    2295 = 175; 2300 = 185 - 180 - 210; 2305 = 200 - 205; 2350 = 220; 2355 = 225;
    2500 = 230; 2505 = 240; 2510 = 250; 2515 = 260; 2520 = 270; 2550 = 280""",
    unused="010 015 020 025 030 061 091 176 177 190 195 215 226 300 310 320 330 340",
)
OLD_SMALL_INCOME = OldForm(
    "2",
    "small",
    """2000 = 030; 2120 = 040; 2240 = 050; 2280 = 070; 2050 = 080; 2180 = 090; 2270 = 100; 2285 = 120; 2290 = 130;
    2300 = 140; 2350 = 150""",
    unused="010 020 091 160",
)
OLD_CODES = OLD_BALANCE.codes | OLD_INCOME.codes | OLD_SMALL_INCOME.codes
