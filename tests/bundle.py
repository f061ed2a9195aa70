"""A bundle as a student meets it: as another user, in an awkward read-only folder, with no Rust, no C compiler,
no linker and no network.

Run it as root on Linux, with SSR_BUNDLE set to an archive that `ssr bundle --polars` made.
It uses the account `nobody`.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CELL = re.search(r"```rust\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1]
SYSTEM_PROGRAMS = ["sh", "uname", "dirname", "readlink"]


@pytest.fixture(scope="module")
def place():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "Shared Cours é").mkdir()
        subprocess.run(["tar", "-xzf", os.environ["SSR_BUNDLE"], "-C", folder / "Shared Cours é"], check=True)
        (folder / "path").mkdir()
        for program in SYSTEM_PROGRAMS:
            (folder / "path" / program).symlink_to(shutil.which(program))
        (folder / "Zoë Home").mkdir()
        shutil.chown(folder / "Zoë Home", "nobody")
        yield folder


def as_student(place, *arguments, network=False, **variables):
    home = place / "Zoë Home"
    isolate = [] if network else [shutil.which("unshare"), "--net"]
    switch = [shutil.which("setpriv"), "--reuid=nobody", "--regid=nogroup", "--clear-groups"]
    command = [*isolate, *switch, place / "Shared Cours é/ssr/ssr", *arguments]
    variables = {"HOME": str(home), "PATH": str(place / "path"), "LANG": "C.UTF-8"} | variables
    return subprocess.run(command, cwd=home, env=variables, capture_output=True, text=True)


def run_cell(place, cell, **options):
    cells = [{"cell_type": "code", "id": "a", "source": cell, "metadata": {}, "outputs": [], "execution_count": None}]
    path = place / "Zoë Home/a.ipynb"
    path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}))
    ended = as_student(place, "run", "--in-place", "a.ipynb", **options)
    assert ended.returncode == 0, ended.stderr
    return path.read_text()


def test_the_first_table_compiles_no_crate(place):
    assert "0.5444" in run_cell(place, CELL)
    assert not list((place / "Zoë Home").rglob("*.rlib"))
    assert as_student(place, "export", "a.ipynb").returncode == 0
    assert as_student(place, "doctor").returncode == 0


def test_it_carries_its_licences(place):
    found = {path.name for path in (place / "Shared Cours é/ssr/licences").iterdir() if any(path.iterdir())}
    assert {"ssr", "cargo", "crates", "python"} <= found and found & {"rust", "rustc"}
    assert "evcxr_jupyter" in (place / "Shared Cours é/ssr/licences/crates/index.tsv").read_text()


def test_another_crate_works_where_there_is_a_network(place):
    # The student reaches the registry as this user does.
    settings = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"), "config.toml")
    if settings.exists():
        (place / "Zoë Home/.cargo").mkdir()
        shutil.chown(place / "Zoë Home/.cargo", "nobody")
        shutil.copyfile(settings, place / "Zoë Home/.cargo/config.toml")
    access = {name: value for name, value in os.environ.items() if re.search("proxy|cert|CARGO_HTTP", name, re.I)}
    # This one has build scripts, and calls a function that the shared C library lacks.
    cell = ':dep rand = "0.8"\nformat!("drew {}", rand::Rng::gen_range(&mut rand::thread_rng(), 7..8))'
    assert "drew 7" in run_cell(place, cell, network=True, **access)
    with pytest.raises(AssertionError, match="zstd-sys needs the system's C compiler.*build-essential"):
        run_cell(place, ":dep zstd", network=True, **access)


def test_the_whole_course_runs_and_polars_is_not_built(place):
    assert as_student(place, "notebooks", "all").returncode == 0
    ended = as_student(place, "run", "all")
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert ended.stdout.count(": ok") == len(list((ROOT / "notebooks").rglob("*.ipynb")))
    assert not list((place / "Zoë Home").rglob("libpolars*"))


def test_the_types_of_polars_are_known(place):
    cell = """:dep ssr-notebook = { features = ["polars"] }
        use ssr_notebook::polars::prelude::*;
        let frame = df!("hours" => [1.0, 4.0])?;
        let mean = frame["hours"].f64()?.mean();
        format!("mean {mean:?}")"""
    assert "mean Some(2.5)" in run_cell(place, cell)


def test_a_blocked_bundle_says_so(place):
    program = place / "Shared Cours é/ssr/rust/bin/rustc"
    program.chmod(0o644)
    report = as_student(place, "doctor").stdout
    program.chmod(0o755)
    assert "PROBLEM  Rust" in report and "It is blocked by" in report


def test_a_bundle_for_another_system_says_so(place):
    (place / "other").mkdir()
    (place / "other/uname").write_text("#!/bin/sh\necho Darwin arm64")
    (place / "other/uname").chmod(0o755)
    said = as_student(place, "lab", PATH=f"{place / 'other'}:{place / 'path'}").stderr
    assert "is for Linux" in said and "this computer is Darwin arm64" in said


@pytest.mark.parametrize("file", ["bin/ssr", "bundle.json", "rust/bin/rustc", "page.js"])
def test_a_damaged_bundle_says_so(place, file):
    path = place / "Shared Cours é/ssr" / file
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    ended = as_student(place, "lab")
    path.write_bytes(whole)
    assert ended.returncode == 1 and "damaged" in ended.stderr and "again" in ended.stderr
