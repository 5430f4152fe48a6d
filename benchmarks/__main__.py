"""Run every benchmark, or those named: python -m benchmarks slider register."""

import os
import platform
import sys
from importlib import import_module

NAMES = ("draws", "drag", "slider", "cold_start", "scale", "register", "documents", "classroom", "memory")

print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    benchmark = import_module(f"benchmarks.{name}")
    print(f"\n{name}: {(benchmark.__doc__ or '').splitlines()[0]}")
    for line in benchmark.run():
        print(f"  {line}", flush=True)
