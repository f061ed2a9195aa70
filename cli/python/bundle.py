"""Packs a finished set-up, with copies of its Rust and its Python, into one archive that can be unpacked anywhere."""

import argparse
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Iterable
from itertools import product
from pathlib import Path

WINDOWS = os.name == "nt"
TEMPLATES = Path(__file__).parent / "templates/bundle"

# The parts of Python that JupyterLab does without. readline and gdbm would also bring the GPL into the archive.
UNUSED_PYTHON = ["__pycache__", "site-packages", "test", "idlelib", "tkinter", "turtledemo", "ensurepip"]
UNUSED_PYTHON += ["_tkinter*", "readline*", "_gdbm*", "_dbm*", "_curses*", "nis.*", "_test*", "sitecustomize.py"]
UNUSED_PYTHON += ["config-3*", "lib2to3"]
UNUSED_RUST = ["*san.a", "*safestack.a", "wasm-component-ld*", "llvm-*", "llc", "llc.exe", "opt", "opt.exe", "*.pdb"]
# Every Linux has these, and they must be its own.
SYSTEM_LIBRARIES = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+))\.so")
# What any account has, and a program may need.
STUDENTS_VARIABLES = ["LANG", "ProgramData", "SystemRoot", "TEMP", "TMP", "TMPDIR", "USERPROFILE"]
LICENCE_FILES = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def copy(source: Path, target: Path, without: Iterable[str] = ()) -> None:
    """Links are followed, because not every way of unpacking keeps them. Dates are not copied, as Wine cannot."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.is_dir():
        ignore = shutil.ignore_patterns(*without)
        shutil.copytree(
            source, target, ignore=ignore, copy_function=shutil.copy, ignore_dangling_symlinks=True, dirs_exist_ok=True
        )
    else:
        shutil.copy(source, target)


def copy_shared_libraries(programs: Iterable[Path], target: Path, licences: Path) -> None:
    """On Linux, what the programs load besides the C library. Another computer may have other versions, or none."""
    if sys.platform != "linux":
        return
    listing = subprocess.run(["ldd", *programs], capture_output=True, text=True).stdout
    for name, path in set(re.findall(r"^\s+(\S+) => (/.*) \(0x", listing, re.MULTILINE)):
        if not SYSTEM_LIBRARIES.match(name):
            copy(Path(path), target / name)
            copy_debian_licence(Path(path), licences)


def copy_debian_licence(file: Path, licences: Path) -> None:
    if shutil.which("dpkg"):
        owners = subprocess.run(["dpkg", "--search", f"*/{file.resolve().name}"], capture_output=True, text=True).stdout
        notice = Path("/usr/share/doc", owners.split(":")[0], "copyright")
        if notice.is_file():
            copy(notice, licences / "system" / notice.parent.name)


def add_python(root: Path) -> None:
    base, python = Path(sys.base_prefix), root / "python"
    standard = Path(sysconfig.get_path("stdlib"))
    inner = python / standard.relative_to(base)
    copy(standard, inner, UNUSED_PYTHON)
    packages = inner / "site-packages"
    copy(Path(sysconfig.get_path("purelib")), packages, ["__pycache__", "*.js.map", "pip", "pip-*"])
    for folder in ["share/jupyter", "etc/jupyter"]:
        copy(Path(sys.prefix, folder), python / folder, ["*.js.map"])
    if WINDOWS:
        for part in [base / "python.exe", base / "DLLs", *base.glob("*.dll"), *base.glob("Library/bin/*.dll")]:
            # conda keeps Rust's libraries beside Python's.
            if not part.name.startswith(("rustc_driver", "std-")):
                copy(part, python / part.name, UNUSED_PYTHON)
        program = python / "python.exe"
        # A Windows without Visual Studio may lack its runtime library, which ssr and evcxr need as Python does.
        for runtime, beside in product(python.glob("vcruntime140*.dll"), [root / "bin", *root.glob("evcxr-*/bin")]):
            copy(runtime, beside / runtime.name)
    else:
        real, program = Path(sys.executable).resolve(), python / "bin/python"
        copy(real, python / "bin/python-itself")
        copy(TEMPLATES / "python.sh", program)
        program.chmod(0o755)
        copy(TEMPLATES / "sitecustomize.txt", inner / "sitecustomize.py")
        modules = [standard / "lib-dynload" / module.name for module in inner.glob("lib-dynload/*.so")]
        copy_shared_libraries([real, *modules], python / "lib", root / "licences")
        for library in base.glob("lib/*.dylib"):
            copy(library, python / "lib" / library.name)
    for licence in [base / "LICENSE.txt", base / "LICENSE_PYTHON.txt", standard / "LICENSE.txt"]:
        if licence.is_file():
            copy(licence, root / "licences/python" / licence.name)

    trial = "import sqlite3, ssl, jupyterlab, zmq; print(jupyterlab.__file__)"
    # On Windows, a Python that ignores the environment would print an accent in the local code page.
    isolated: list[str | Path] = [program, "-I", "-B", "-X", "utf8"]
    tried = subprocess.run([*isolated, "-c", trial], capture_output=True, encoding="utf-8", errors="replace")
    if not Path(tried.stdout.strip()).resolve().is_relative_to(python.resolve()):
        sys.exit(
            f"error: the Python at {base} does not work once it is moved. {tried.stderr.strip()[-300:]}\n"
            f"Get one that does, as with `uv python install`, delete {sys.prefix}, and set SSR_PYTHON to the new one"
        )
    # In a read-only folder, Python would compile every module at every start. Unpacking may change the files' dates.
    compile_all = ["-m", "compileall", "-qq", "-j0", "--invalidation-mode=unchecked-hash", "-s", str(root), "-p", "ssr"]
    subprocess.run([*isolated, *compile_all, inner])


def add_rust(root: Path, sysroot: Path, cargo: Path, host: str) -> None:
    rust, rustc = root / "rust", sysroot / ("bin/rustc.exe" if WINDOWS else "bin/rustc")
    for program in [rustc, cargo]:
        copy(program, rust / "bin" / program.name)
    for pattern in ["bin/rustc_driver*.dll", "bin/std-*.dll", "lib/librustc_driver*.dylib", "lib/libLLVM*.dylib"]:
        for library in sysroot.glob(pattern):
            copy(library, rust / library.relative_to(sysroot))
    copy_shared_libraries([rustc, cargo], rust / "lib", root / "licences")
    copy(sysroot / "lib/rustlib" / host, rust / "lib/rustlib" / host, UNUSED_RUST)
    for name in ["rust", "rustc", "cargo"]:
        for notice in sysroot.glob(f"share/doc/{name}/*"):
            if LICENCE_FILES.match(notice.name):
                copy(notice, root / "licences" / name / notice.name)


def add_crate_licences(root: Path, library: Path) -> None:
    """Of the crates in ssr and in evcxr. Those that Cargo never unpacked were not built."""
    crates = json.loads((library / "library.json").read_text(encoding="utf-8"))["crates"]
    registry = next(Path(crate["source"]).parent for crate in crates if crate["name"] == "serde")
    lines = set()
    for lock in [root / "library/Cargo.lock", *registry.glob("evcxr_jupyter-*/Cargo.lock")]:
        for package in tomllib.loads(lock.read_text(encoding="utf-8"))["package"]:
            source = registry / f"{package['name']}-{package['version']}"
            if source.is_dir():
                about = tomllib.loads((source / "Cargo.toml").read_text(encoding="utf-8"))["package"]
                lines.add(f"{source.name}\t{about.get('license', 'see its folder')}\t{about.get('repository', '')}\n")
                for notice in source.iterdir():
                    if LICENCE_FILES.match(notice.name):
                        copy(notice, root / "licences/crates" / source.name / notice.name)
    (root / "licences/crates/index.tsv").write_text("".join(sorted(lines)), encoding="utf-8")


def add_starters(root: Path) -> None:
    """Both go in every bundle, so that one for another system can say so."""
    system = f"{platform.system()} {platform.machine()}"
    for template, name in {"ssr.sh": "ssr", "ssr.cmd": "ssr.cmd", "README.txt": "README.txt"}.items():
        text = (TEMPLATES / template).read_text(encoding="utf-8").replace("@SYSTEM@", system)
        (root / name).write_text(text, encoding="utf-8", newline="\r\n" if name.endswith(".cmd") else "\n")
    (root / "ssr").chmod(0o755)


def sizes(root: Path) -> dict[str, int]:
    return {path.relative_to(root).as_posix(): path.stat().st_size for path in root.rglob("*") if path.is_file()}


def list_files(root: Path) -> None:
    # Python does without a compiled module that is missing.
    needed = {name: size for name, size in sizes(root).items() if not name.endswith(".pyc")}
    (root / "bundle.json").write_text(json.dumps({"files": needed}), encoding="utf-8")


def run_in(root: Path, program: str, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
    """Runs a program of the bundle's with an empty PATH and none of this user's settings, but for these variables."""
    command = [str(root / (f"{program}.exe" if WINDOWS else program)), *arguments]
    with tempfile.TemporaryDirectory() as empty:
        usual = {name: os.environ[name] for name in STUDENTS_VARIABLES if name in os.environ}
        usual |= dict.fromkeys(["HOME", "PATH", "SSR_HOME", "CARGO_HOME"], empty)
        return subprocess.run(command, env=usual | variables, capture_output=True, encoding="utf-8", errors="replace")


def try_as_a_student(root: Path, sysroot: Path) -> None:
    """The copy of Rust must find itself and run a cell, and should do that with its own linker."""
    found = run_in(root, "rust/bin/rustc", "--print", "sysroot")
    if Path(found.stdout.strip()).resolve() != (root / "rust").resolve():
        sys.exit(
            f"error: the Rust at {sysroot} does not work once it is moved. {found.stderr.strip()[-300:]}\n"
            "Install Rust from https://rustup.rs, and make the bundle with that"
        )
    alone = run_in(root, "bin/ssr", "doctor", SSR_LINKER="rust")
    if alone.returncode == 0:
        return
    report = alone.stdout + alone.stderr
    if run_in(root, "bin/ssr", "doctor", PATH=os.environ.get("PATH", "")).returncode != 0:
        sys.exit(f"error: the bundle would not work for a student.\n{report}")
    print(f"warning: Rust's own lld does not work, so students may need the system's linker.\n{report}")


def pack(root: Path, archive: Path) -> None:
    paths = [root, *sorted(root.rglob("*"))]
    for path in paths:
        path.chmod(0o755 if path.is_dir() or path.stat().st_mode & 0o100 else 0o644)

    def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    draft = root.with_name("archive")
    if archive.suffix == ".zip":
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            for path in paths:
                zipped.write(path, path.relative_to(root.parent))
    else:
        with tarfile.open(draft, "w:gz", compresslevel=4) as tar:
            tar.add(root, root.name, filter=anonymous)
    draft.replace(archive)
    packed, unpacked = archive.stat().st_size / 1e6, sum(sizes(root).values()) / 1e6
    print(f"Wrote {archive}: {packed:.0f} MB, and {unpacked:.0f} MB unpacked")


def main() -> None:
    parser = argparse.ArgumentParser(prog="ssr bundle")
    for name in ["archive", "--home", "--library", "--evcxr", "--sysroot", "--cargo", "--root"]:
        parser.add_argument(name, type=Path)
    parser.add_argument("--host")
    given = parser.parse_args()
    print("Packing the bundle, which takes a minute or two")
    root = given.root
    parts = ["bin", "library", "scripts", "page.js", "compiled/current"]
    for part in [given.library, given.evcxr, *(given.home / name for name in parts)]:
        copy(part, root / part.relative_to(given.home), ["__pycache__", "retired-*", ".crates*"])
    add_python(root)
    add_rust(root, given.sysroot, given.cargo, given.host)
    add_crate_licences(root, given.library)
    add_starters(root)
    list_files(root)
    try_as_a_student(root, given.sysroot)
    pack(root, given.archive)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"error: {error}. Check the free space beside the archive: packing needs 2 GB")
