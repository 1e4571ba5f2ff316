"""Each workload beside its peer. Start it with benches/run, which installs the peers."""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import ours
import workloads
from duck import Duck, Tops
from ours import ROOT, WORK, Arguments

STREAMS = ["--stream", "party"]


def report(work: str, own: float, peer: float, unit: str, least: float) -> None:
    """`least` is how many times faster we should be. Below 1, we may be slower."""
    ratio = f"{peer / own:.1f} times faster" if least >= 1 else f"{own / peer:.2f} times its time"
    target = f"{least:g}" if least >= 1 else f"at most {1 / least:.3g}"
    verdict = "met" if peer / own >= least else "MISSED"
    print(f"{work:44} {own:8.2f} {peer:8.2f} {unit:2}  {ratio}; target {target}: {verdict}", flush=True)


def tops(numbers: Any) -> Tops:
    bridges = numbers["rivers"][0]["bridges"]
    return {b["start"][:10]: {i["label"].lower(): i["counts"] for i in b["items"]} for b in bridges}


def check_same(own: Tops, peer: Tops) -> None:
    """The peer splits words by one expression, and has no emoji, so a few counts differ a little."""
    pairs = [(counts, own[day].get(word)) for day, top in peer.items() for word, counts in top.items()]
    near = [
        theirs
        for theirs, mine in pairs
        if mine and all(abs(a - b) <= 1 + 0.02 * b for a, b in zip(mine, theirs, strict=True))
    ]
    print(f"  the same answer: {len(near)} of the peer's {len(pairs)} entries are ours, within 2%")
    if own.keys() != peer.keys() or len(near) < 0.9 * len(pairs):
        raise SystemExit("The peer gives another answer.")


def text(folder: Path) -> None:
    file, year, duck = workloads.posts(folder, 10), workloads.posts(folder, 1), Duck()
    data: Arguments = [file, *STREAMS]
    shown = tops(ours.numbers([year, *STREAMS, "--bin", "year", "--top", "20000"]))
    duck.hide_all_but(year, {word for top in shown.values() for word in top})
    firsts = []
    for _ in range(3):
        ours.forget()
        firsts.append(ours.opening(data, cached=True))
        os.sync()
    first = sorted(firsts, key=lambda run: run.to_picture)[1]
    again = statistics.median(ours.opening(data, cached=True).to_picture for _ in range(5))
    figures = ours.bench([*data, "--query", "border"])
    report("File to first picture, against DuckDB", first.to_picture, duck.load(file), "s", 8)
    size = file.stat().st_size / 1e6
    print(f"  {first.peak_mb:.0f} MB, {first.peak_mb / size:.2f} times the file; target 2")
    print(f"  writing the cache afterwards takes {first.to_end - first.to_picture:.2f} s")
    report("Opening it again, against the first time", again, first.to_picture, "s", 10)

    duck.prepare(file)
    time, answer = duck.by_month(2012)
    report("Top 50 by month, against DuckDB", figures["top 50 by month, for a year"][0], time, "ms", 30)
    check_same(tops(ours.numbers([*data, "--bin", "month", "--to", "2013", "--top", "50"])), answer)
    time, answer = duck.selected_by_year("border")
    report('Select "border", against DuckDB', figures["a selection's top 50 by year"][0], time, "ms", 20)
    check_same(tops(ours.numbers([*data, "--bin", "year", "--select", "border", "--top", "50"])), answer)


def topics(folder: Path) -> Arguments:
    return ["--topics", folder.with_name(f"{folder.name}-topics.toml"), "--group", "party"]


def stream(folder: Path) -> None:
    data: Arguments = [folder, *topics(folder), "--bin", "4h", "--mode", "volume"]
    numbers = ours.numbers(data)
    rows = [
        [step["start"], count, topic]
        for step in numbers["volume"]
        for topic, count in zip(numbers["topics"], step["counts"], strict=True)
    ]
    (WORK / "stream.js").write_text(f"const COUNTS = {json.dumps(rows)};")
    shutil.copy(ROOT / "benches/echarts.html", WORK)
    quiet = "disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
    flags = ["headless", "disable-gpu", "dump-dom", *quiet.split(), *["no-sandbox"] * (os.geteuid() == 0)]
    with tempfile.TemporaryDirectory() as profile:
        command = ["chromium", *(f"--{flag}" for flag in flags), f"--user-data-dir={profile}"]
        page = subprocess.run([*command, (WORK / "echarts.html").as_uri()], capture_output=True, text=True, check=True)
    result = json.loads(re.findall(r'id="result">(.+?)</pre>', page.stdout)[0])
    if result["totals"] != {t: sum(row[1] for row in rows if row[2] == t) for t in numbers["topics"]}:
        raise SystemExit("The peer draws other counts.")
    name = f"Zoom frame, {len(numbers['topics'])} x {len(numbers['volume'])}, against ECharts"
    report(name, ours.bench(data)["its first six notches"][0], statistics.median(result["times"]), "ms", 5)


def frames(folder: Path) -> None:
    views: dict[str, Arguments] = {
        "bridges": [folder, *STREAMS],
        "topics": ["--sample", "town"],
        "gaze": ["--sample", "gaze"],
        "matrix": ["--sample", "unemployment"],
    }
    svg, own, theirs = WORK / "scene.svg", WORK / "ours.png", WORK / "peer.png"
    for size in ["1920x1080", "3840x2160"]:
        for view, data in views.items():
            ours.run([*data, "--size", size, "-o", svg, "-o", own])
            figures = ours.bench([*data, "--size", size, "--still"])
            peer = float(subprocess.check_output([WORK / "vello/release/vello-peer", svg, theirs]))
            report(f"Frame of {view}, {size}, against vello_cpu", figures["drawing it (ms)"][0], peer, "ms", 0.5)
            compare = ["convert", str(own), str(theirs), "-compose", "difference", "-composite", "-alpha", "off"]
            apart = float(subprocess.check_output([*compare, "-format", "%[fx:255*mean]", "info:"]))
            triangles, draws = (figures[f"its {name}"][0] for name in ["triangles", "draw calls"])
            print(f"  {triangles:.0f} triangles, {draws:.0f} draw calls; the pictures differ by {apart:.1f} of 255")
            if apart > 6:
                raise SystemExit("The peer draws another picture.")


def work(folder: Path) -> None:
    posts = [workloads.posts(folder, 10, every) for every in [1, 100]]
    by_week = [*topics(folder), "--bin", "week"]
    views: dict[str, list[Arguments]] = {
        "bridges": [[file, *STREAMS] for file in posts],
        "topics": [[file, *by_week, "--mode", "power"] for file in posts],
        "gaze": [[*workloads.gaze(count), "--grid"] for count in [500, 5]],
        "matrix": [[workloads.matrix(side)] for side in [10_000, 1000]],
    }
    for view, sizes in views.items():
        large, small = (ours.bench(data) for data in sizes)
        for name, row in [(view, "own work (ms)"), (f"a fold of {view}", "folding all cells, own work")]:
            report(f"Own work in {name}, against a hundredth", large[row][0], small[row][0], "ms", 1 / 1.2)
            verdict = "met" if large[row][0] <= 2 and large[row][1] <= 8 else "MISSED"
            print(f"  99th percentile {large[row][1]:.2f} ms; targets 2 at the median and 8: {verdict}")


def growth(folder: Path) -> None:
    files = [workloads.posts(folder, years) for years in [1, 10, 32]]
    for file in [*files, workloads.counts(10), workloads.counts(100)]:
        run, size = ours.opening([file, *STREAMS * (file in files)]), file.stat().st_size / 1e6
        print(f"{file.name:32} {size:6.0f} MB: {run.to_picture:6.2f} s, {run.peak_mb:6.0f} MB of memory", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in [text, stream, frames, work, growth]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)}; all by default")
    parser.add_argument("--posts", type=Path, default=ROOT.parent / "shared/data/congress-2021")
    options = parser.parse_args()
    if not options.posts.is_dir() or set(options.parts) - set(parts):
        parser.error("name known parts, and with --posts a folder of a year's posts in .csv.gz files")
    print(ours.run(["bench", "--still"]).splitlines()[0], f"with {os.cpu_count()} cores")
    print(f"{'':44} {'ours':>8} {'peer':>8}")
    for name in options.parts or parts:
        parts[name](options.posts)


if __name__ == "__main__":
    main()
