"""Times the reader beside pandas' read_csv, each on one core. See docs/benchmarks.md."""

import datetime
import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from compare import built, measured

ROWS = 10**6
ROUNDS = 5
ON_ONE_CORE = ["taskset", "--cpu-list", "0"] if shutil.which("taskset") else []
# pandas' time leaves out the start of Python and the import.
READ_CSV = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1], parse_dates=sys.argv[2:], date_format="ISO8601")
print(time.perf_counter() - start)
"""


@dataclass
class Layout:
    name: str
    header: str
    line: Callable[[int], str]
    # The line of lives, if the file is read with one.
    lives: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)


def life(row: int) -> float:
    return (10 + row * 7919 % 100_003) / 10


def status(row: int) -> str:
    return "failed" if row % 3 else "suspended"


def day(number: int) -> datetime.date:
    return datetime.date(2020, 1, 1) + datetime.timedelta(days=number)


def visit(row: int) -> str:
    arrival = datetime.datetime(2020, 1, 1) + datetime.timedelta(seconds=37 * row)
    start = arrival + datetime.timedelta(seconds=1 + row * 7919 % 900)
    end = start + datetime.timedelta(seconds=1 + row * 4409 % 600)
    return f"{row + 1},{arrival},{start},{end}"


def layouts() -> list[Layout]:
    times = ["arrival", "start", "end"]
    return [
        Layout("one column", "hours", lambda row: f"{life(row)}"),
        Layout("four columns", "serial,hours,status,notes", lambda row: f"S{row},{life(row)},{status(row)},"),
        Layout(
            "two dates",
            "serial,installed,removed on,status",
            lambda row: f"S{row},{day(row % 700)},{day(700 + row % 401)},{status(row)}",
            dates=["installed", "removed on"],
        ),
        Layout("a log, by its line", "customer,arrival,start,end", visit, ["minutes(start - arrival)"], dates=times),
        Layout("a log, asked about", "customer,arrival,start,end", visit, dates=times),
        Layout("a flag, by its line", "t,c", lambda row: f"{life(row)},{row % 3 // 2}", ["t | censored(c)"]),
        Layout("a flag, asked about", "t,c", lambda row: f"{life(row)},{row % 3 // 2}"),
    ]


def main() -> None:
    program = built("benchmark")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        for layout in layouts():
            with path.open("w") as file:
                file.write(f"{layout.header}\n")
                file.writelines(f"{layout.line(row)}\n" for row in range(ROWS))
            pandas = [sys.executable, "-c", READ_CSV, str(path), *layout.dates]
            ours, theirs = [], []
            for _ in range(ROUNDS):
                ours.append(measured(*ON_ONE_CORE, program, "read", str(path), *layout.lives))
                theirs.append(float(measured(*ON_ONE_CORE, *pandas)[0]))
            answer, seconds, memory = min(ours, key=lambda run: run[1])
            ratio = f"pandas {min(theirs):.2g} s, {seconds / min(theirs):.1f} times"
            print(f"{layout.name}: {answer.strip()}, {seconds:.2g} s, {memory:.0f} MB; {ratio}")


if __name__ == "__main__":
    main()
