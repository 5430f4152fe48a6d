"""`finlib rank` over four years of the national register, against pandas' bare read_csv of them."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.inputs import against, real, verdict
from finlib.statements.forms import LINE_CODES

FIRMS = {2019: 159_197, 2020: 173_244, 2021: 263_529, 2022: 274_818}
RUNS = (("harrington", "2022"), ("minfin", "all"), ("pca", "all"), ("two_stage", "all"))
_BARE_READ = """
import sys, time, pandas
start, cpu = time.perf_counter(), time.process_time()
tables = [pandas.read_csv(path) for path in sys.argv[1:]]
print(time.perf_counter() - start, time.process_time() - cpu)
"""
_ASSETS = {"1095": ("1000", "1005", "1010", "1090"), "1195": ("1100", "1125", "1135", "1155", "1165", "1190")}
_DEBTS = ("1600", "1615", "1620", "1625", "1630", "1690")


class Cost(NamedTuple):
    wall: float
    cpu: float
    gigabytes: float


def cost_of_ranking(paths: list[Path], method: str, period: str, output: Path) -> Cost:
    """Of the whole command, from starting Python to the last row written."""
    command = [sys.executable, "-m", "finlib", "rank", *paths, "--method", method, "--period", period]
    start = perf_counter()
    process = subprocess.Popen([*command, "--output", output], stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    wall = perf_counter() - start
    ranking = pd.read_csv(output, usecols=["rank"])
    assert process.returncode == 0
    assert len(ranking) == (sum(FIRMS.values()) if period == "all" else FIRMS[int(period)])
    assert ranking["rank"].count() > 1_000  # the two-stage rating excludes most firms
    return Cost(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 10**9)


def write_synthetic_year(path: Path, year: int) -> None:
    """Small firms whose statements add up, with the real register's 152 columns and about as many blank cells."""
    rng, count = np.random.default_rng(year), FIRMS[year]
    size = rng.lognormal(7, 2, count)

    def line(filled: float = 0.75) -> np.ndarray:
        return (size * rng.lognormal(-1.5, 1, count)).round(1) * (rng.random(count) < filled)

    lines = {code: line() for code in (*sum(_ASSETS.values(), ()), *_DEBTS, "1400", "1012", "2050", "2120", "2180")}
    lines |= {total: sum(lines[code] for code in parts) for total, parts in _ASSETS.items()}
    lines |= {"1011": lines["1010"] + lines["1012"], "1695": sum(lines[code] for code in _DEBTS), "2000": 3 * line(0.9)}
    lines["1300"] = lines["1900"] = lines["1095"] + lines["1195"]
    lines["1495"] = lines["1300"] - lines["1695"]
    lines["1420"] = lines["1495"] - lines["1400"]
    lines["2280"], lines["2285"] = lines["2000"] + lines["2120"], lines["2050"] + lines["2180"]
    lines["2290"] = lines["2280"] - lines["2285"]
    lines["2300"] = (0.18 * np.maximum(lines["2290"], 0)).round(1)
    lines["2350"] = lines["2290"] - lines["2300"]
    others = [code for code in sorted(LINE_CODES) if code not in lines and code < "2400"][: 149 - len(lines)]
    table = pd.DataFrame(lines).round(1).replace(0, np.nan).reindex(columns=sorted([*lines, *others]))
    firms = pd.DataFrame({"company": [f"F{n:07}" for n in range(count)], "kved": "46.90", "year": year})
    pd.concat([firms, table], axis=1).to_csv(path, index=False, compression={"method": "gzip", "compresslevel": 1})


def run() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = real("ukraine/register")
        paths = [(folder or Path(scratch)) / f"{year}.csv.gz" for year in FIRMS]
        if folder is None:  # in another process, as a child's peak memory starts from its parent's
            with ProcessPoolExecutor(1, get_context("spawn")) as writer:
                list(writer.map(write_synthetic_year, paths, FIRMS))
        bare = subprocess.run([sys.executable, "-c", _BARE_READ, *paths], capture_output=True, check=True)
        wall, cpu = map(float, bare.stdout.split())
        kind = "real" if folder else "synthetic"
        yield f"read_csv of {sum(FIRMS.values()):,} {kind} rows: {wall:.1f} s, CPU {cpu:.1f} s"
        for method, period in RUNS:
            cost = cost_of_ranking(paths, method, period, Path(scratch, "ranking.csv"))
            yield (
                f"{method}, {period}: {cost.wall:.1f} s, {against(cost.wall / wall, 6)}; CPU {cost.cpu / cpu:.1f}×; "
                f"{cost.gigabytes:.2f} GB (target 5 GB: {verdict(cost.gigabytes <= 5)})"
            )
