"""The Spark job of `twinriver reduce`: counts records and their items by bin, into Parquet."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Iterator
from typing import IO, Any

from pyspark import SparkFiles, StorageLevel
from pyspark.sql import Column, DataFrame, SparkSession, functions, types

JOB = "{}"

LINES = (
    "bin long, keys array<string>, item string, label string, count long,"
    " warning string, rows long, left_out long"
)
MOST_WARNINGS = 5


def read(spark: SparkSession, job: dict[str, Any]) -> DataFrame:
    options = dict(job["layout"])
    kind = options.pop("format")
    # A broken row stops the job, where by default it would count as empty.
    reader = spark.read.format(kind).options(mode="FAILFAST", **options)
    if kind == "csv":
        reader = reader.options(header=True, multiLine=True, escape='"', enforceSchema=False)
    return reader.load(job["files"])


def cell(data: DataFrame, name: str) -> Column:
    """One of twinriver's columns, as text."""
    own = [known for known in data.columns if " ".join(known.split()).lower() == name.lower()]
    if not own and name == "file":
        stem = r"([^/]+?)(\.[^/.]+)?(\.gz|\.zst)?$"
        return functions.regexp_extract(functions.input_file_name(), stem, 1)
    column = functions.col("`" + own[0].replace("`", "``") + "`" if own else name)
    kind = data.select(column).schema[0].dataType
    if isinstance(kind, types.TimestampType):
        return functions.date_format(column, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX")
    if isinstance(kind, types.ArrayType):
        return functions.array_join(column.cast("array<string>"), "|")
    return column.cast("string")


def feed(pipe: IO[str], plan: str, rows: Iterable[Any], failures: list[Exception]) -> None:
    try:
        with pipe:
            pipe.write(plan + "\n")
            pipe.writelines(row[0] + "\n" for row in rows)
    except Exception as failure:
        failures.append(failure)


def through_twinriver(job: dict[str, Any], rows: Iterable[Any]) -> Iterator[str]:
    program = job["program"] or SparkFiles.get(os.path.basename(job["own_program"]))
    # Spark runs a task for each core already.
    environment = {**os.environ, "RAYON_NUM_THREADS": "1"}
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [program, "reduce-part"],
        stdin=pipe,
        stdout=pipe,
        stderr=pipe,
        encoding="utf-8",
        env=environment,
    ) as child:
        assert child.stdout and child.stderr
        failures: list[Exception] = []
        plan = json.dumps(job["plan"])
        feeder = threading.Thread(target=feed, args=(child.stdin, plan, rows, failures))
        feeder.start()
        yield from child.stdout
        feeder.join()
        said = child.stderr.read()
    if child.returncode != 0 or failures:
        raise RuntimeError(said or f"twinriver ended with {child.returncode} {failures}")


def summed(lines: DataFrame, keys: list[str]) -> DataFrame:
    counts = lines.where("count is not null")
    total = functions.sum("count")
    # An item goes by its commonest spelling.
    uses = counts.groupBy("item", "label").agg(total.alias("uses"))
    labels = uses.groupBy("item").agg(functions.max(functions.struct("uses", "label")).alias("best"))
    return (
        counts.groupBy("bin", "keys", "item")
        .agg(total.alias("record_count"))
        .join(labels, "item")
        .select(
            functions.timestamp_millis("bin").alias("bin_start"),
            *(functions.col("keys")[place].alias(key) for place, key in enumerate(keys)),
            functions.col("best.label").alias("item"),
            "record_count",
        )
    )


def main() -> None:
    job = json.loads(JOB)
    spark = SparkSession.builder.appName("twinriver reduce").getOrCreate()
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    spark.conf.set("spark.sql.csv.parser.columnPruning.enabled", "false")
    context = spark.sparkContext
    context.setLogLevel("ERROR")
    if not job["program"]:
        context.addFile(job["own_program"])

    data = read(spark, job)
    rows = data.select(functions.to_json(functions.array(*(cell(data, n) for n in job["columns"]))))
    if rows.rdd.getNumPartitions() < context.defaultParallelism:
        rows = rows.repartition(context.defaultParallelism)
    piped = rows.rdd.mapPartitions(lambda part: through_twinriver(job, part))
    lines = spark.read.json(piped, LINES, mode="FAILFAST").persist(StorageLevel.DISK_ONLY)

    sums = [functions.sum(name) for name in ("rows", "left_out", "count")]
    read_rows, left_out, counted = lines.agg(*sums).collect()[0]
    for row in lines.select("warning").dropna().distinct().take(MOST_WARNINGS):
        print("warning:", row[0], file=sys.stderr)
    print(f"Spark read {read_rows or 0:,} rows, and left out {left_out or 0:,}.", file=sys.stderr)
    if not counted:
        sys.exit("error: no row is left to count. Check --from, --to, --where and --select.")
    (
        summed(lines, job["keys"])
        .withColumn("year", functions.year("bin_start"))
        .repartitionByRange("bin_start")
        .sortWithinPartitions("year", "bin_start")
        .write.partitionBy("year")
        .parquet(job["output"])
    )


if __name__ == "__main__":
    main()
