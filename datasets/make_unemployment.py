"""Writes unemployment.csv.gz from unemployment-across-industries.json of npm's vega-datasets."""

import csv
import gzip
import io
import json
import sys
from pathlib import Path


def main() -> None:
    rates: dict[str, dict[str, float]] = {}
    for entry in json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")):
        month = f"{entry['year']}-{entry['month']:02}"
        rates.setdefault(entry["series"], {})[month] = entry["rate"]
    months = sorted({month for series in rates.values() for month in series})
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["industry", *months])
    writer.writerows([name, *(series[month] for month in months)] for name, series in rates.items())
    packed = gzip.compress(text.getvalue().encode(), mtime=0)
    Path(__file__).with_name("unemployment.csv.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
