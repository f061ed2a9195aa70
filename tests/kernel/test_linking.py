"""Cells and crates on a Linux that has no C compiler, or whose linker is not the usual one."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from conftest import HOME, PRELUDE, ROOT, Kernel, readme_cell, rust_has

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="`.ci/wine` does this for Windows")
needs_lld = pytest.mark.skipif(not rust_has("*/bin/rust-lld"), reason="this Rust has no linker of its own")


@pytest.fixture
def home(tmp_path):
    """The set-up, without what it has learnt of this computer's linkers or has built for a `:dep`."""
    home = tmp_path / "home"
    home.mkdir()
    for part in HOME.iterdir():
        if part.name in ["bin", "compiled"] or part.name.startswith("evcxr-"):
            (home / part.name).symlink_to(part)
    return home


@needs_lld
def test_cells_build_scripts_and_macros_need_no_program_on_the_path(home, tmp_path):
    with Kernel(tmp_path, home=home, PATH="") as kernel:
        assert "0.5444" in kernel.run(readme_cell()).text
        for cell in json.loads((ROOT / "tests/with_no_linker.ipynb").read_text())["cells"][1:]:
            kernel.run("".join(cell["source"]))
        assert "on purpose" in kernel.fail('panic!("on purpose");').text
        assert kernel.run("jute.samples().len()").text == "2"


@needs_lld
def test_a_crate_with_c_code_gets_the_cure(home, tmp_path):
    subprocess.run(["cargo", "new", "--quiet", "--lib", "--vcs=none", tmp_path / "with_c"], check=True)
    (tmp_path / "with_c/build.rs").write_text('fn main() { std::process::Command::new("cc").status().unwrap(); }')
    with Kernel(tmp_path, home=home, PATH="") as kernel:
        kernel.run("let kept = 41;")
        refusal = kernel.fail(':dep with_c = { path = "with_c" }').text.splitlines()[0]
        assert "with_c needs the system's C compiler" in refusal and "build-essential" in refusal
        assert kernel.run("kept").text == "41"


USES_RESOLV = '#[link(name = "resolv")] unsafe extern "C" { fn ns_get16(bytes: *const u8) -> u32; }\n'
USES_RESOLV += "unsafe { ns_get16([1u8, 2].as_ptr()) }"


@needs_lld
def test_a_cell_that_names_a_c_library_gets_the_linker_that_cargo_is_told_to_use(home, tmp_path):
    linker = tmp_path / "my linker"
    linker.write_text(f'#!/bin/sh\necho used >> "{tmp_path}/log"\nPATH="{os.environ["PATH"]}" exec cc "$@"')
    linker.chmod(0o755)
    (tmp_path / "cargo").mkdir()
    (tmp_path / "cargo/config.toml").write_text(f"[target.'cfg(unix)']\nlinker = '{linker}'")
    with Kernel(tmp_path, home=home, PATH="", CARGO_HOME=str(tmp_path / "cargo")) as kernel:
        kernel.run(PRELUDE)
        assert not (tmp_path / "log").exists()
        assert kernel.run(USES_RESOLV).text == "258"


@needs_lld
def test_without_one_it_gets_the_cure(home, tmp_path):
    with Kernel(tmp_path, home=home, PATH="") as kernel:
        said = kernel.fail(USES_RESOLV).text
        assert "-lresolv" in said and "build-essential" in said
        assert kernel.run("1 + 1").text == "2"


def test_a_cell_that_cannot_be_loaded_says_so(kernel):
    said = kernel.fail('unsafe extern "C" { fn no_such_function(); }\nunsafe { no_such_function() }').text
    assert "could not be loaded" in said and "recursion" not in said


def doctor(home, *before):
    command = [*before, HOME / "bin/ssr", "doctor"]
    return subprocess.run(command, env=os.environ | {"SSR_HOME": str(home)}, capture_output=True, text=True)


def test_the_doctor_runs_a_cell():
    report = doctor(HOME)
    assert report.returncode == 0 and "A cell was compiled, loaded and run" in report.stdout


def test_the_doctor_names_a_disk_that_blocks_programs(home):
    isolated = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*isolated, "true"]).returncode != 0:
        pytest.skip("this user may not mount a disk")
    (home / "kernels").mkdir()
    # The home gets a short name, so that the kernel's folder is made inside it.
    script = """mount -t tmpfs none /mnt && ln -s "$SSR_HOME" /mnt/home &&
        mount -t tmpfs -o noexec none /mnt/home/kernels && SSR_HOME=/mnt/home exec "$0" "$@" """
    report = doctor(home, *isolated, "sh", "-c", script)
    assert report.returncode == 1 and "It is blocked by" in report.stdout and "noexec" in report.stdout
