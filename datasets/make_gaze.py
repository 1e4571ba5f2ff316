"""Writes the synthetic gaze sample: a drawn web page, its areas, and fixations with planted habits."""

import argparse
import csv
import gzip
import io
import random
import struct
import zlib
from pathlib import Path

Box = tuple[int, int, int, int]
Colour = tuple[int, int, int]

WIDTH, HEIGHT = 800, 1100
AREAS: dict[str, Box] = {
    "menu": (0, 0, 800, 80),
    "headline": (40, 110, 760, 240),
    "photo": (40, 265, 500, 565),
    "advert": (530, 265, 760, 565),
    "story": (40, 595, 380, 1060),
    "chart": (410, 595, 760, 900),
    "key": (410, 920, 760, 1060),
}
# For each habit: where it goes next from each area, and how many fixations it spends there.
HABITS: dict[str, dict[str, tuple[str, int]]] = {
    "reader": {
        "headline": ("story story story photo", 3),
        "story": ("headline photo photo chart", 8),
        "photo": ("story story story headline", 2),
        "chart": ("story", 2),
    },
    "analyst": {
        "headline": ("chart", 2),
        "chart": ("key key key key story", 5),
        "key": ("chart chart chart chart headline", 2),
        "story": ("chart", 3),
    },
    "skimmer": {
        "headline": ("photo photo menu", 2),
        "photo": ("advert advert advert headline", 4),
        "advert": ("photo headline headline", 2),
        "menu": ("headline", 2),
    },
    "wanderer": {
        "headline": ("menu", 1),
        "menu": ("other other advert", 3),
        "other": ("menu advert key", 2),
        "advert": ("other menu", 3),
        "key": ("other", 1),
    },
}


def page() -> bytes:
    rng = random.Random(1)
    rows = [bytearray(b"\xfb\xfa\xf7" * WIDTH) for _ in range(HEIGHT)]

    def fill(left: int, top: int, right: int, bottom: int, colour: Colour) -> None:
        for row in rows[top:bottom]:
            row[3 * left : 3 * right] = bytes(colour) * (right - left)

    def words(box: Box, height: int, pitch: int, colour: Colour) -> None:
        for top in range(box[1], box[3] - height, pitch):
            left = box[0]
            while (right := left + rng.randint(2 * height, 6 * height)) < box[2]:
                fill(left, top, right, top + height, colour)
                left = right + height * 2 // 3

    fill(*AREAS["menu"], (52, 58, 70))
    words((200, 34, 770, 60), 12, 30, (200, 204, 212))
    words((54, 146, 750, 240), 28, 46, (44, 48, 56))
    words((54, 636, 370, 1054), 8, 19, (150, 152, 158))
    fill(*AREAS["photo"], (196, 219, 236))
    for x in range(40, 500):
        fill(x, 380 + abs((x - 10) % 260 - 130) * 3 // 4, x + 1, 565, (140, 164, 176))
        fill(x, 470 + abs(x - 330) // 5, x + 1, 565, (112, 148, 120))
    fill(*AREAS["advert"], (244, 226, 190))
    fill(585, 330, 705, 450, (214, 150, 110))
    words((560, 480, 740, 545), 12, 24, (150, 110, 80))
    for bar, height in enumerate([60, 95, 85, 140, 175, 160, 230]):
        fill(436 + 45 * bar, 880 - height, 468 + 45 * bar, 880, (128, 146, 176))
    words((470, 966, 740, 1050), 9, 28, (150, 152, 158))

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH, HEIGHT, 8, 2, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows), 9))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")


def scanpath(rng: random.Random, habit: str, seconds: float) -> list[list[int]]:
    fixations, area, time = [], "headline", 0
    while time < 1000 * seconds:
        following, length = HABITS[habit].get(area, (" ".join(HABITS[habit]), 1))
        left, top, right, bottom = AREAS.get(area, (765, 100, 800, 1090))
        for _ in range(rng.randint(max(1, length // 2), length + 1)):
            duration = round(rng.lognormvariate(5.4, 0.3))
            x, y = rng.triangular(left + 2, right - 2), rng.triangular(top + 2, bottom - 2)
            fixations.append([time, duration, round(x), round(y)])
            time += duration + rng.randint(20, 50)
        area = rng.choice([*AREAS, "other"] if rng.random() < 0.12 else following.split())
    return fixations


def table(participants: int) -> str:
    rng, text = random.Random(7), io.StringIO()
    habits = [["reader", "analyst", "skimmer"][one % 3] for one in range(participants - 1)]
    habits.append("wanderer")
    rng.shuffle(habits)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["participant", "habit", "stimulus", "start_ms", "duration_ms", "x", "y"])
    for number, habit in enumerate(habits, 1):
        # On the second visit, everybody is asked to find a figure in the chart.
        for stimulus, shown in [("First visit", habit), ("Second visit", "analyst")]:
            for fixation in scanpath(rng, shown, rng.uniform(40, 60)):
                writer.writerow([f"P{number:02}", habit, stimulus, *fixation])
    return text.getvalue()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--participants", type=int, default=20)
    parser.add_argument("--folder", type=Path, default=Path(__file__).parent)
    options = parser.parse_args()
    areas = "".join(f"{name},{','.join(map(str, box))}\n" for name, box in AREAS.items())
    fixations = gzip.compress(table(options.participants).encode(), mtime=0)
    (options.folder / "gaze.csv.gz").write_bytes(fixations)
    (options.folder / "gaze-areas.csv").write_text("aoi,left,top,right,bottom\n" + areas)
    (options.folder / "gaze-page.png").write_bytes(page())


if __name__ == "__main__":
    main()
