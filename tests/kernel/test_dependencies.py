"""Crates that a notebook adds, and shell commands."""

import os
import subprocess

import pytest
from conftest import PRELUDE, Kernel


def test_a_crate_beside_the_notebook_is_built_and_follows_its_edits(kernel, tmp_path):
    subprocess.run(["cargo", "new", "--quiet", "--lib", "--vcs=none", tmp_path / "mine"], check=True)
    assert kernel.reset(folder=str(tmp_path)) == "ok"
    for factor in [2, 30]:
        (tmp_path / "mine/src/lib.rs").write_text(f"pub fn scaled(x: u8) -> u8 {{ {factor} * x }}")
        kernel.run(':dep mine = { path = "mine" }\nlet y = mine::scaled(3);')
        assert kernel.run("y").text == str(3 * factor)


def test_a_crate_that_the_library_has_too_works_with_its_types_or_beside_them(kernel):
    kernel.run(":dep serde_json\nlet text = serde_json::to_value(Prior::gamma(2.5, 1.0))?.to_string();")
    assert "2.5" in kernel.run("text").text
    assert kernel.reset() == "ok"
    kernel.run(PRELUDE)
    assert (
        kernel.run(':dep libm = { version = "0.2", features = ["force-soft-floats"] }\nlibm::tgamma(5.0)').text == "24"
    )


def test_a_crate_that_does_not_exist_is_an_error_and_loses_nothing(kernel):
    assert "there-is-no" in kernel.fail(':dep there-is-no = { path = "/there-is-no" }').text
    assert kernel.run("kept").text == "41"


def test_our_crates_in_a_settings_file_are_ours(tmp_path):
    (tmp_path / "evcxr.toml").write_text('[dependencies]\nssr-core = "*"\nssr-notebook = "0.1"')
    with Kernel(tmp_path) as kernel:
        assert kernel.run("ssr_core::Sample::complete(&[1.0, 3.0])?.mean()").text == "2"


@pytest.mark.skipif(os.name == "nt", reason="evcxr needs sh for these")
def test_a_shell_command_has_the_users_folder_and_variables(kernel, tmp_path):
    folder = tmp_path / "it's $HOME"
    folder.mkdir()
    assert kernel.reset(folder=str(folder)) == "ok"
    names = ["RUSTFLAGS", "CARGO_HOME", "RUST_SRC_PATH", "PATH"]
    shown = kernel.run('!pwd; echo "' + "|".join(f"${name}" for name in names) + '"').text.splitlines()
    assert shown == [str(folder), "|".join(os.environ.get(name, "") for name in names)]


def test_a_crate_with_dependencies_works_where_cargo_gives_each_its_own_folder(tmp_path):
    """That layout is the default from Cargo 1.100. Earlier versions have it behind this switch."""
    for name in ["inner", "outer"]:
        subprocess.run(["cargo", "new", "--quiet", "--lib", "--vcs=none", tmp_path / name], check=True)
    with (tmp_path / "outer/Cargo.toml").open("a") as manifest:
        manifest.write('inner = { path = "../inner" }\n')
    (tmp_path / "outer/src/lib.rs").write_text("pub use inner::add;")
    with Kernel(tmp_path, RUSTC_BOOTSTRAP="1", CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT="true") as kernel:
        assert kernel.run(':dep outer = { path = "outer" }\nouter::add(40, 2)').text == "42"
        assert kernel.run(':dep itertools = "0.14"\nitertools::join([1, 2], "+")').text == "1+2"
