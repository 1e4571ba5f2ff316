"""Writes town.csv.gz: synthetic posts on eight topics, with planted competition and cooperation.

Each bin's shares follow equation 2 of the EvoRiver paper from those of the bin before.
"""

import csv
import gzip
import io
import math
import random
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

BINS = 1086
CARRY_OVER = 0.3
NOISE = 0.05
WORDS = {
    "Housing": "rent homes landlords tenants flats mortgage zoning shelter",
    "Transport": "tram buses fares traffic cycling timetable parking station",
    "Schools": "teachers classes pupils exams meals library playground tutors",
    "Health": "clinic nurses waiting doctors asthma vaccine ambulance pharmacy",
    "Jobs": "wages hiring factory apprentices shifts strike pension layoffs",
    "Floods": "river levee sandbags drains rainfall pumps cellar warning",
    "Budget": "taxes deficit audit spending reserves bonds savings levy",
    "Parks": "trees meadow benches gardens trails wetland picnic hedges",
}
COMMON = ["town", "council", "plan", "residents"]
GROUPS = {
    "Campaigners": "petition march demand join",
    "Officials": "notice approved hearing update",
    "Press": "report exclusive inquiry interview",
}


class Story(NamedTuple):
    topic: str
    partner: str | None  # with one, the story is cooperation
    group: str
    middle: float  # as a share of the whole period, as is the length
    length: float
    strength: float
    word: str


STORIES = [
    Story("Housing", None, "Campaigners", 0.15, 0.3, 1.3, "evictions"),
    Story("Housing", "Transport", "Officials", 0.7, 0.42, 1.5, "corridor"),
    Story("Transport", "Housing", "Officials", 0.76, 0.36, 1.1, "corridor"),
    Story("Transport", None, "Press", 0.33, 0.22, 0.9, "derailment"),
    Story("Schools", "Health", "Campaigners", 0.2, 0.36, 1.3, "smog"),
    Story("Health", "Schools", "Campaigners", 0.24, 0.34, 1.0, "smog"),
    Story("Health", None, "Press", 0.85, 0.25, 1.0, "closure"),
    Story("Floods", None, "Press", 0.5, 0.22, 2.2, "breach"),
    Story("Floods", "Parks", "Campaigners", 0.86, 0.24, 1.0, "floodplain"),
    Story("Parks", "Floods", "Campaigners", 0.9, 0.26, 1.2, "floodplain"),
    Story("Budget", None, "Officials", 0.72, 0.4, 1.2, "cuts"),
    Story("Budget", "Jobs", "Press", 0.1, 0.22, 0.9, "grant"),
    Story("Jobs", "Budget", "Press", 0.42, 0.3, 1.1, "grant"),
    Story("Jobs", None, "Campaigners", 0.08, 0.2, 0.8, "picket"),
]


def swell(story: Story, at: int) -> float:
    way = (at / BINS - story.middle) / story.length
    return math.cos(math.pi * way) ** 0.7 if abs(way) < 0.5 else 0.0


def cosine(a: Counter[str], b: Counter[str]) -> float:
    norms = math.hypot(*a.values()) * math.hypot(*b.values())
    return sum(count * b[word] for word, count in a.items()) / norms if norms else 0.0


def text(dice: random.Random, topic: str, group: str, at: int) -> list[str]:
    words = dice.choices(WORDS[topic].split(), weights=range(8, 0, -1), k=2)
    words += dice.choices(GROUPS[group].split()) if group else []
    for story in STORIES:
        if topic in (story.topic, story.partner) and dice.random() < 1.5 * swell(story, at):
            words += [story.word] + (COMMON[:2] if story.partner else [])
    return list(dict.fromkeys([*words, dice.choice(COMMON)]))


def main() -> None:
    dice = random.Random(5)
    usual = {topic: 1 / (rank + 5) for rank, topic in enumerate(WORDS)}
    usual = {topic: share / sum(usual.values()) for topic, share in usual.items()}
    shares, means = dict(usual), dict.fromkeys(STORIES, 0.0)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["time", "topic", "group", "text", "count"])
    for at in range(BINS):
        time = datetime(2025, 1, 1, tzinfo=UTC) + timedelta(hours=4 * at)
        rhythm = (1 + 0.5 * math.sin(at * math.pi / 3)) * dice.lognormvariate(0, 0.15)
        volume = 3000 * rhythm * (1 + sum(0.15 * s.strength * swell(s, at) for s in STORIES))
        said: dict[str, Counter[str]] = {topic: Counter() for topic in WORDS}
        counts = {group: {t: dice.randint(1, 18) for t in WORDS} for group in GROUPS}
        counts[""] = {
            t: max(1, round(volume * shares[t]) - sum(counts[g][t] for g in GROUPS)) for t in WORDS
        }
        for group, of_group in counts.items():
            for topic, count in of_group.items():
                words = text(dice, topic, group, at)
                said[topic].update(dict.fromkeys(words, count))
                writer.writerow([f"{time:%Y-%m-%d %H:%M}", topic, group, " ".join(words), count])

        pushes = dict.fromkeys(WORDS, 0.0)
        levels = dict(usual)
        for story in STORIES:
            own, all_of_group = counts[story.group], sum(counts[story.group].values())
            source = next(topic for topic in WORDS if topic not in (story.topic, story.partner))
            coverage = own[story.topic] / all_of_group
            if story.partner:
                coverage += own[story.partner] / all_of_group
                coverage *= cosine(said[story.topic], said[story.partner])
            term = coverage * shares[source]
            means[story] += (term - means[story]) / min(at + 1, 20)
            gain = 2.2 * NOISE * story.strength * swell(story, at)
            pushes[story.topic] += gain * (term / max(means[story], 1e-4) - 1)
            levels[story.topic] *= 1 + 0.08 * story.strength * swell(story, at)
        for topic, level in levels.items():
            carried = level + CARRY_OVER * (shares[topic] - level)
            shares[topic] = max(0.02, carried + level * (pushes[topic] + dice.gauss(0, NOISE)))
        total = sum(shares.values())
        shares = {topic: share / total for topic, share in shares.items()}
    packed = gzip.compress(out.getvalue().encode(), mtime=0)
    Path(__file__).with_name("town.csv.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
