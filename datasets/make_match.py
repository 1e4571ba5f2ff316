"""Writes match.csv.gz: a synthetic football match, played as a chain of chances."""

import csv
import gzip
import io
import random
from pathlib import Path

SEED: int = 4
TEAMS: tuple[str, str] = ("Harbour", "Valley")
HALF_SECONDS: int = 45 * 60
# The shirt numbers found in each third of the pitch, from a team's own goal.
THIRDS: list[list[int]] = [[1, 2, 3, 4, 5, 6], [2, 3, 6, 8, 10], [7, 9, 10, 11]]
# Harbour leans on its 7 before the break; Valley brings on its 14 after the hour.
SUBSTITUTION_SECOND: int = 60 * 60


def player(team: int, third: int, second: float, chance: random.Random) -> str:
    shirts = THIRDS[third].copy()
    if third == 2 and team == 0 and second < HALF_SECONDS:
        shirts += [7, 7]
    if third > 0 and team == 1 and second > SUBSTITUTION_SECOND:
        shirts = [shirt for shirt in shirts if shirt != 11] + [14, 14]
    return f"{TEAMS[team]} {chance.choice(shirts)}"


def possession(team: int, second: float, chance: random.Random) -> list[tuple[float, str, str]]:
    """Harbour presses in the first half, and Valley in the second."""
    is_pressing = (team == 0) == (second < HALF_SECONDS + 600)
    third = chance.choice([0, 1])
    events = [(second, player(team, third, second, chance), "Recovery")]
    while chance.random() < (0.9 if is_pressing else 0.8):
        second += chance.uniform(2, 6)
        actions = ["Pass", "Dribble", "Cross", "Shot"] if third == 2 else ["Pass", "Long ball"]
        action = chance.choices(actions, [12, 4, 4, 1] if third == 2 else [7, 1])[0]
        events.append((second, player(team, third, second, chance), action))
        if action == "Shot":
            break
        third = min(2, third + (action == "Long ball" or chance.random() < 0.3))
    return events


def main() -> None:
    chance = random.Random(SEED)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["clock", "team", "player", "action", "possession"])
    second, number = 0.0, 0
    while second < 2 * HALF_SECONDS:
        team, number = number % 2, number + 1
        for second, who, action in possession(team, second + chance.uniform(1, 8), chance):
            if second < 2 * HALF_SECONDS:
                clock = f"{int(second // 60)}:{int(second % 60):02}"
                writer.writerow([clock, TEAMS[team], who, action, number])
    packed = gzip.compress(text.getvalue().encode(), mtime=0)
    Path(__file__).with_name("match.csv.gz").write_bytes(packed)


if __name__ == "__main__":
    main()
