"""Makes the data. Each file is made once, and kept."""

import csv
import gzip
import math
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import duckdb
from ours import ROOT, WORK

YEAR = 2021


def made(name: str, write: Callable[[Path], object]) -> Path:
    path = WORK / name
    if not path.exists():
        write(WORK / "unfinished")
        (WORK / "unfinished").rename(path)
    return path


def posts(folder: Path, years: int, every: int = 1) -> Path:
    """One year of posts, repeated over the years up to it."""

    def write(path: Path) -> None:
        rows: list[list[str]] = []
        for month in sorted(folder.glob("*.csv.gz")):
            with gzip.open(month, "rt", newline="") as text:
                header, *more = csv.reader(text)
                rows += more
        with path.open("w", newline="") as out:
            writer = csv.writer(out, lineterminator="\n")
            writer.writerow(header)
            for year in range(YEAR + 1 - years, YEAR + 1):
                writer.writerows([f"{year}{row[0][4:]}", *row[1:]] for row in rows[::every])

    return made(f"posts-{years}-years-1-in-{every}.csv", write)


def counts(millions: int) -> Path:
    """Synthetic daily counts of 13,700 items in two streams, as `twinriver reduce` leaves them."""
    query = f"""
        select timestamp '2012-01-01' + to_days((n // 27400)::int) as bin_start,
            ['D', 'R'][1 + n // 13700 % 2] as stream,
            if(n % 13700 = 0, '', 'item' || n % 13700) as item,
            1 + (100000 + hash(n) % 50000)::bigint // (1 + n % 13700) as record_count
        from range({millions * 1_000_000}) rows(n)"""
    duckdb.execute("set enable_progress_bar = false")
    return made(
        f"counts-{millions}.parquet",
        lambda path: duckdb.execute(f"copy ({query}) to '{path}' (format parquet)"),
    )


def matrix(side: int) -> Path:
    """Synthetic waves."""

    def write(path: Path) -> None:
        wave = [str(round(50 + 30 * math.sin(n * 40 / side) + n * 7 % 19)) for n in range(2 * side)]
        with path.open("w") as out:
            print("name", *(f"c{column}" for column in range(side)), sep=",", file=out)
            for row in range(side):
                out.write(f"r{row},{','.join(wave[row : row + side])}\n")

    return made(f"matrix-{side}.csv", write)


def gaze(participants: int) -> list[str | Path]:
    """Synthetic scanpaths, with the options that open them."""

    def write(folder: Path) -> None:
        folder.mkdir()
        options = ["--participants", str(participants), "--folder", str(folder)]
        subprocess.run([sys.executable, ROOT / "datasets/make_gaze.py", *options], check=True)

    folder = made(f"gaze-{participants}", write)
    return [folder / "gaze.csv.gz", "--aois", folder / "gaze-areas.csv"]
