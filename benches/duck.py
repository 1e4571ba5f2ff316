"""DuckDB at the same work: splitting posts into words, counting them, and ranking the counts."""

import statistics
import time
from pathlib import Path

import duckdb

# As near to twinriver's splitting as one expression comes: no links, signs kept, no possessives.
WORDS = r"""list_distinct(regexp_extract_all(
    regexp_replace(lower(text), 'https?://\S+|&\w+;|[''’]s\b', ' ', 'g'),
    '[#@]?[\pL\pN_]+(?:[''’.]\pL+)*'))"""
POSTS = f"select time::date as day, party, {WORDS} as words from read_csv($file) where party in ('D', 'R')"

# By the first day of a bin, each word's counts for the two parties.
Tops = dict[str, dict[str, list[int]]]


class Duck:
    def __init__(self) -> None:
        self.base = duckdb.connect()
        self.base.execute("set timezone = 'UTC'; set preserve_insertion_order = false")
        self.base.execute("set enable_progress_bar = false; create table hidden (word text)")

    def hide_all_but(self, file: Path, shown: set[str]) -> None:
        """Gives it our stop words: those of its commonest words that we never show."""
        query = f"select word from (select unnest(words) as word from ({POSTS})) group by 1 order by count(*) desc limit 3000"
        common = self.base.execute(query, {"file": str(file)}).fetchall()
        self.base.executemany("insert into hidden values (?)", [row for row in common if row[0] not in shown])

    def load(self, file: Path) -> float:
        start = time.perf_counter()
        self.base.execute(
            f"""create table daily as select day, party, word, count(*) as n
            from (select day, party, unnest(words) as word from ({POSTS})) anti join hidden using (word)
            group by all""",
            {"file": str(file)},
        )
        return time.perf_counter() - start

    def prepare(self, file: Path) -> None:
        """Untimed: it sorts the counts by day, and keeps each post's words for selections."""
        self.base.execute("create or replace table daily as from daily order by day")
        self.base.execute(f"create table posts as {POSTS}", {"file": str(file)})

    def top(self, unit: str, counts: str) -> tuple[float, Tops]:
        """In milliseconds."""
        query = f"""
            select bin, max_by((word, d, r), d + r, 50) from (
                select date_trunc('{unit}', day)::date as bin, word,
                    sum(if(party = 'D', n, 0)) as d, sum(if(party = 'R', n, 0)) as r
                from ({counts}) group by all)
            group by bin"""
        times = []
        for _ in range(7):
            start = time.perf_counter()
            rows = self.base.execute(query).fetchall()
            times.append(1000 * (time.perf_counter() - start))
        return statistics.median(times), {str(day): {word: [d, r] for word, d, r in top} for day, top in rows}

    def by_month(self, year: int) -> tuple[float, Tops]:
        return self.top("month", f"from daily where day between '{year}-01-01' and '{year}-12-31'")

    def selected_by_year(self, word: str) -> tuple[float, Tops]:
        words = f"select day, party, unnest(words) as word, 1 as n from posts where list_contains(words, '{word}')"
        return self.top("year", f"from ({words}) anti join hidden using (word)")
