"""Writes posts.csv.gz: synthetic posts of two campaigns in a town's vote on a tram line."""

import csv
import gzip
import io
import math
import random
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

SEED: int = 7
START: datetime = datetime(2025, 2, 3)
DAYS: int = 112
SIDES: tuple[str, str] = ("Yes to the tram", "No to the tram")
# The chance of a post in each hour of the day.
HOURS: list[int] = [1, 1, 0, 0, 0, 1, 3, 7, 9, 8, 7, 7, 9, 8, 6, 6, 7, 9, 10, 10, 9, 6, 4, 2]
LINKS: list[str] = ["and the", "for our", "with more", "about the", "is not a", "over the"]


class Story(NamedTuple):
    peak_day: float
    spread_days: float
    posts_a_day: tuple[float, float]
    shared: str
    own: tuple[str, str]


STORIES: list[Story] = [
    Story(56, 400, (16, 13), "tram town vote council people plan streets route",
          ("#YesTram future clean jobs commute growth families fast quiet students",
           "#NoTram cost taxes buses parking debt drivers waste shops residents")),
    Story(9, 5, (38, 8), "launch campaign leaflets",
          ("volunteers rally petition signatures hope", "rushed questions consultation")),
    Story(30, 4, (14, 52), "audit budget report millions",
          ("grant investment savings", "overrun leak scandal #ShowTheBill bill")),
    Story(52, 2.5, (44, 40), "debate tonight radio #TramDebate",
          ("facts evidence experts", "dodged answers promises")),
    Story(71, 4, (50, 12), "smog air school",
          ("asthma children doctors #CleanAir traffic", "electric cheaper scare")),
    Story(88, 5, (15, 42), "market bridge roadworks",
          ("footfall compensation visitors", "traders closure trees #SaveTheMarket")),
    Story(108, 3, (64, 58), "polling ballot turnout Sunday",
          ("together chance thanks", "stop protect enough")),
]  # fmt: skip


def words(story: Story, side: int, chance: random.Random) -> list[str]:
    """Earlier words in a list are commoner, and each side borrows a few of the other's."""
    lists = [story.shared, story.own[side], story.own[1 - side]]
    chosen: list[str] = []
    for vocabulary in chance.choices(lists, [10, 10, 1], k=chance.randint(2, 4)):
        candidates = vocabulary.split()
        weights = [1 / (rank + 1.5) for rank in range(len(candidates))]
        chosen += chance.choices(candidates, weights)
    return chosen


def post(day: int, side: int, story: Story, chance: random.Random) -> list[str]:
    hour = chance.choices(range(24), HOURS)[0]
    time = START + timedelta(days=day, hours=hour, seconds=chance.randrange(3600))
    first, *rest = dict.fromkeys(words(story, side, chance) + words(STORIES[0], side, chance)[:1])
    text = " ".join([first] + [f"{chance.choice(LINKS)} {word}" for word in rest])
    likes = int(chance.lognormvariate(2 + story.posts_a_day[side] / 40, 1))
    channel = chance.choices(["feed", "reply", "forum"], [5, 3, 2])[0]
    return [time.isoformat(), SIDES[side], text, str(likes), channel]


def main() -> None:
    chance = random.Random(SEED)
    rows: list[list[str]] = []
    for day in range(DAYS):
        for side in (0, 1):
            for story in STORIES:
                nearness = math.exp(-0.5 * ((day - story.peak_day) / story.spread_days) ** 2)
                count = round(story.posts_a_day[side] * nearness * chance.uniform(0.7, 1.3))
                rows += [post(day, side, story, chance) for _ in range(count)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["time", "side", "text", "likes", "channel"])
    writer.writerows(sorted(rows))
    packed = gzip.compress(text.getvalue().encode(), mtime=0)
    Path(__file__).with_name("posts.csv.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
