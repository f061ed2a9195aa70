"""A whole round of homework, with the real nbgrader."""

import csv
import json
import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from conftest import HOME

ASSIGNMENTS = ["hw1", "hw2", "hw3", "hw4", "project"]


def nbgrader(course, *arguments):
    variables = os.environ | {
        "JUPYTER_PATH": str(HOME / "jupyter"),
        "JUPYTER_CONFIG_DIR": str(course / "none"),
        # nbgrader starts `alembic` by name, so it works only in an environment that has been activated.
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]),
    }
    subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=course, env=variables, check=True)


def make_course(folder, seed):
    return subprocess.run([HOME / "bin/ssr", "homework", folder, "--seed", str(seed)], capture_output=True, text=True)


def answer_cells(notebook):
    cells = {cell["metadata"]["nbgrader"]["grade_id"]: cell for cell in notebook["cells"]}
    return {name: cell for name, cell in cells.items() if name.startswith("answer-")}


def hand_in(course, student, assignment, changes):
    """The released notebook, with the model answers but for the changes."""
    folder = shutil.copytree(course / "release" / assignment, course / "submitted" / student / assignment)
    model = answer_cells(json.loads((course / f"source/{assignment}/{assignment}.ipynb").read_bytes()))
    path = folder / f"{assignment}.ipynb"
    notebook = json.loads(path.read_bytes())
    for name, cell in answer_cells(notebook).items():
        cell["source"] = changes.get(name, model[name]["source"])
    path.write_text(json.dumps(notebook))


def share_of_pairs(file):
    """The Mann-Whitney estimate, worked out apart from ssr."""
    rows = [line.replace(",", ".").split(";") for line in file.read_text().splitlines()[3:]]
    strengths, loads = (
        [float(cell) for cell in column if cell not in ("", "NA")] for column in zip(*rows, strict=True)
    )
    return sum((y < x) + (y == x) / 2 for x in strengths for y in loads) / len(strengths) / len(loads)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert make_course(folder, 2718).returncode == 0
    for assignment in ASSIGNMENTS:
        nbgrader(folder, "generate_assignment", assignment)
    return folder


def test_a_release_has_no_solution_or_hidden_test(course):
    for assignment in ASSIGNMENTS:
        text = (course / f"release/{assignment}/{assignment}.ipynb").read_text(encoding="utf-8")
        assert "// YOUR CODE HERE" in text and "YOUR ANSWER HERE" in text
        assert "Exercise::new" not in text and "SOLUTION" not in text


def test_another_seed_gives_other_data_and_overwrites_nothing(course, tmp_path):
    assert "use a new folder" in make_course(course, 1).stderr
    assert make_course(tmp_path, 1).returncode == 0
    assert share_of_pairs(tmp_path / "source/hw1/bolts.csv") != share_of_pairs(course / "source/hw1/bolts.csv")


def test_marks_and_feedback(course):
    by_counting = share_of_pairs(course / "release/hw1/bolts.csv")
    students = {
        "right": {"answer-3": f"let r_by_counting = {by_counting};"},
        "partly": {"answer-4": "let factor_needed = strength.mean() / load.mean();"},
        "broken": {"answer-2": "let chance_above_85 = ;"},
        "endless": {"answer-4": "let factor_needed: f64 = loop { std::hint::black_box(0); };"},
        "blank": {f"answer-{number}": "// YOUR CODE HERE" for number in range(1, 5)},
    }
    for student, changes in students.items():
        hand_in(course, student, "hw1", changes)
    for assignment in ASSIGNMENTS[1:]:
        hand_in(course, "right", assignment, {})
    for assignment in ASSIGNMENTS:
        nbgrader(course, "autograde", assignment, "--Execute.timeout=30")
    nbgrader(course, "export")
    rows = csv.DictReader((course / "grades.csv").read_text().splitlines())
    marks = {(row["student_id"], row["assignment"]): float(row["score"]) for row in rows}
    assert [marks[student, "hw1"] for student in students] == [7, 5, 5, 5, 0]
    assert [marks["right", assignment] for assignment in ASSIGNMENTS] == [7, 7, 7, 10, 8]

    nbgrader(course, "generate_feedback", "hw1")
    feedback = (course / "feedback/partly/hw1/hw1.html").read_text(encoding="utf-8")
    assert "does not answer exercise 4. That is the safety factor." in feedback
