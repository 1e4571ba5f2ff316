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

# The job's description as JSON, which `twinriver reduce` fills in.
JOB = "{}"

# The lines that `twinriver reduce-part` writes: each is a count, a warning or a number of rows.
OUTPUT_SCHEMA = (
    "bin long, keys array<string>, item string, label string, count long,"
    " warning string, rows long, left_out long"
)
MAX_WARNINGS = 5


def read_input(spark: SparkSession, job: dict[str, Any]) -> DataFrame:
    options = dict(job["layout"])
    file_format = options.pop("format")
    # A malformed row stops the job. By default it would count as an empty one.
    reader = spark.read.format(file_format).options(mode="FAILFAST", **options)
    if file_format == "csv":
        reader = reader.options(header=True, multiLine=True, escape='"', enforceSchema=False)
    return reader.load(job["files"])


def column_as_text(data: DataFrame, name: str) -> Column:
    """The column that twinriver knows by this name, as strings."""
    wanted = name.lower()
    matches = [header for header in data.columns if " ".join(header.split()).lower() == wanted]
    if not matches and name == "file":
        stem_pattern = r"([^/]+?)(\.[^/.]+)?(\.gz|\.zst)?$"
        return functions.regexp_extract(functions.input_file_name(), stem_pattern, 1)
    # A name that matches no header is left unquoted, so that it can be the path of a nested field.
    column = functions.col("`" + matches[0].replace("`", "``") + "`" if matches else name)
    data_type = data.select(column).schema[0].dataType
    if isinstance(data_type, types.TimestampType):
        return functions.date_format(column, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX")
    if isinstance(data_type, types.ArrayType):
        return functions.array_join(column.cast("array<string>"), "|")
    return column.cast("string")


def write_rows(pipe: IO[str], plan: str, rows: Iterable[Any], errors: list[Exception]) -> None:
    """Runs on a thread of its own, so it hands any exception back in `errors`."""
    try:
        with pipe:
            pipe.write(plan + "\n")
            pipe.writelines(row[0] + "\n" for row in rows)
    except Exception as error:
        errors.append(error)


def count_partition(job: dict[str, Any], rows: Iterable[Any]) -> Iterator[str]:
    """Pipes one partition through twinriver, and yields the lines that it writes."""
    program = job["program"] or SparkFiles.get(os.path.basename(job["own_program"]))
    # Spark runs a task for each core already.
    environment = {**os.environ, "RAYON_NUM_THREADS": "1"}
    with subprocess.Popen(
        [program, "reduce-part"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=environment,
    ) as child:
        assert child.stdout and child.stderr
        errors: list[Exception] = []
        plan = json.dumps(job["plan"])
        writer = threading.Thread(target=write_rows, args=(child.stdin, plan, rows, errors))
        writer.start()
        yield from child.stdout
        writer.join()
        stderr = child.stderr.read()
    if child.returncode != 0 or errors:
        raise RuntimeError(stderr or f"twinriver ended with {child.returncode} {errors}")


def report_totals(lines: DataFrame) -> None:
    """Prints the warnings and the number of rows. Exits if nothing was counted."""
    sums = [functions.sum(name) for name in ("rows", "left_out", "count")]
    read_rows, left_out, counted = lines.agg(*sums).collect()[0]
    for row in lines.select("warning").dropna().distinct().take(MAX_WARNINGS):
        print("warning:", row[0], file=sys.stderr)
    print(f"Spark read {read_rows or 0:,} rows, and left out {left_out or 0:,}.", file=sys.stderr)
    if not counted:
        sys.exit("error: no row is left to count. Check --from, --to, --where and --select.")


def sum_counts(lines: DataFrame, keys: list[str]) -> DataFrame:
    """Adds up the partitions' counts."""
    counts = lines.where("count is not null")
    total = functions.sum("count")
    # Each item is labelled with its commonest spelling.
    uses = counts.groupBy("item", "label").agg(total.alias("uses"))
    commonest = functions.max(functions.struct("uses", "label"))
    labels = uses.groupBy("item").agg(commonest.alias("best"))
    return (
        counts.groupBy("bin", "keys", "item")
        .agg(total.alias("record_count"))
        .join(labels, "item")
        .select(
            functions.timestamp_millis("bin").alias("bin_start"),
            *(functions.col("keys")[index].alias(key) for index, key in enumerate(keys)),
            functions.col("best.label").alias("item"),
            "record_count",
        )
    )


def write_parquet(counts: DataFrame, output: str) -> None:
    """Writes a folder for each year, with the rows in order of time."""
    (
        counts.withColumn("year", functions.year("bin_start"))
        .repartitionByRange("bin_start")
        .sortWithinPartitions("year", "bin_start")
        .write.partitionBy("year")
        .parquet(output)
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

    data = read_input(spark, job)
    columns = [column_as_text(data, name) for name in job["columns"]]
    rows = data.select(functions.to_json(functions.array(*columns)))
    if rows.rdd.getNumPartitions() < context.defaultParallelism:
        rows = rows.repartition(context.defaultParallelism)
    piped = rows.rdd.mapPartitions(lambda partition: count_partition(job, partition))
    lines = spark.read.json(piped, OUTPUT_SCHEMA, mode="FAILFAST").persist(StorageLevel.DISK_ONLY)

    report_totals(lines)
    write_parquet(sum_counts(lines, job["keys"]), job["output"])


if __name__ == "__main__":
    main()
