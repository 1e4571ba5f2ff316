"""Runs the built program, and reads its figures."""

import json
import os
import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "benches"
PROGRAM = os.environ.get("TWINRIVER") or str(ROOT / "target" / "release" / "twinriver")
CACHE = WORK / "cache"

Arguments = list[str | Path]


@dataclass
class Opening:
    to_picture: float
    # The cache is written between the picture and the end.
    to_end: float
    peak_mb: float


def environment(cached: bool) -> dict[str, str]:
    return {**os.environ, "TWINRIVER_CACHE": str(CACHE), "TWINRIVER_CACHE_MB": "8000" if cached else "0"}


def forget() -> None:
    shutil.rmtree(CACHE, ignore_errors=True)


def opening(arguments: Arguments, cached: bool = False) -> Opening:
    """From the program's start to a PNG on disk."""
    start, said, to_picture = time.perf_counter(), "", 0.0
    # A child of this process would report this one's memory as its own least peak.
    timer: Arguments = ["/usr/bin/time", "--format", "%M"]
    command = [*timer, PROGRAM, *arguments, "-o", WORK / "ours.png"]
    child = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment(cached))
    for line in child.stderr or []:
        said += line
        if line.startswith("Wrote"):
            to_picture = time.perf_counter() - start
    if child.wait() != 0:
        raise RuntimeError(said)
    return Opening(to_picture, time.perf_counter() - start, int(said.split()[-1]) * 1024 / 1e6)


def run(arguments: Arguments) -> str:
    done = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, env=environment(True))
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return done.stdout


def numbers(arguments: Arguments) -> Any:
    run([*arguments, "-o", WORK / "ours.json"])
    return json.loads((WORK / "ours.json").read_text())


def bench(arguments: Arguments) -> dict[str, tuple[float, float]]:
    """The median and the 99th percentile of each row."""
    rows = re.findall(r"^  (.+?) +([\d.]+) +([\d.]+) +[\d.]+$", run(["bench", *arguments]), re.M)
    return {name.strip(): (float(median), float(high)) for name, median, high in rows}
