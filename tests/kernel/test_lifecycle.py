"""Starting, restarting and ending, and whom the kernel listens to."""

import json
import os
import shutil
import socketserver
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest
from conftest import HOME, PRELUDE, Cell, Kernel, readme_cell, wait_until
from jupyter_client.session import Session

only_unix = pytest.mark.skipif(os.name == "nt", reason="it needs Unix's locks, sockets or signals")


def link_or_copy(source, target):
    if source.endswith(".json") or os.stat(source).st_dev != os.stat(Path(target).parent).st_dev:
        shutil.copy(source, target)
    else:
        os.link(source, target)


def copy_of_home(home):
    for folder in [HOME / "bin", HOME / "compiled", *HOME.glob("evcxr-0*")]:
        shutil.copytree(folder, home / folder.name, copy_function=link_or_copy)
    return home


@pytest.fixture
def dead_proxy():
    """A proxy that notes each call and hangs up. Cargo's offline mode would only hide the calls."""
    calls = []
    with socketserver.TCPServer(("127.0.0.1", 0), lambda _, caller, __: calls.append(caller)) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_address[1]}", calls
        server.shutdown()


@pytest.mark.parametrize("name", ["plain", "Application Support/Zoë"])
def test_any_home_starts_and_restarts_without_compiling_a_crate_or_using_the_network(tmp_path, name, dead_proxy):
    home = copy_of_home(tmp_path / name)
    proxy, calls = dead_proxy
    with Kernel(tmp_path, home=home, CARGO_HTTP_PROXY=proxy, CARGO_NET_RETRY="0", no_proxy="", NO_PROXY="") as kernel:

        def first_table():
            assert kernel.run(readme_cell()).kinds == ["table", "chart"]
            assert not any(home.glob("builds/**/*.rlib"))

        first_table()
        kernel.manager.restart_kernel()
        kernel.client.wait_for_ready()
        first_table()
        assert kernel.reset() == "ok"
        assert "Weibull" in kernel.completions(PRELUDE + "\nWeib")
        first_table()
        kernel.run(":dep ssr-core\nlet sample: Sample = ssr_core::Sample::complete(&[1.0])?;")
        assert not calls

        # The two checks do notice a crate that is compiled, and one that is looked up.
        subprocess.run(["cargo", "new", "--lib", "--vcs=none", tmp_path / "extra"], check=True)
        kernel.run(':dep extra = { path = "extra" }')
        assert any(home.glob("builds/**/*.rlib"))
        kernel.fail(":dep itoap")
        assert calls


@only_unix
def test_a_cell_waits_for_the_set_up_and_says_why(tmp_path):
    import fcntl

    home = copy_of_home(tmp_path / "home")
    (home / "setup-status").write_text("Step 2 of 4: Build the kernel")
    with open(home / "setup.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with Kernel(tmp_path, home=home) as kernel:
            cell = kernel.send("1 + 1")
            kernel.listen_until(lambda: any("Step 2 of 4" in status for status in cell.statuses))
            fcntl.flock(lock, fcntl.LOCK_UN)
            assert kernel.finish(cell).text == "2"


def test_after_a_rust_upgrade_a_cell_says_what_to_run(tmp_path):
    home = copy_of_home(tmp_path / "home")
    record = home / "compiled" / (home / "compiled/current").read_text() / "library.json"
    library = json.loads(record.read_bytes())
    library["rust"]["version"] = "rustc 1.0.0"
    record.write_text(json.dumps(library))
    with Kernel(tmp_path, home=home) as kernel:
        text = kernel.fail("1 + 1").text
    assert "changed from rustc 1.0.0" in text and "ssr setup" in text


@only_unix
def test_a_read_only_ssr_sets_up_and_clears_out_what_no_kernel_uses(tmp_path):
    import fcntl

    home = copy_of_home(tmp_path / "home")
    shutil.copy(HOME / "tried", home)
    replaced = ["kernels/template/Cargo.toml", "kernels/0/log", "kernels/0.lock", "compiled/old/in-use", "builds/old/a"]
    in_use = ["kernels/1/log", "kernels/1.lock", "compiled/held/in-use"]
    for name in replaced + in_use:
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).touch()
    program = Path(shutil.copy(HOME / "bin/ssr", tmp_path))
    program.chmod(0o555)
    with open(home / in_use[1]) as slot, open(home / in_use[2]) as library:
        fcntl.flock(slot, fcntl.LOCK_EX)
        fcntl.flock(library, fcntl.LOCK_SH)
        variables = os.environ | {"SSR_HOME": str(home), "JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
        subprocess.run([program, "setup"], env=variables, check=True)
    assert [name for name in replaced + in_use if (home / name).exists()] == in_use
    assert (home / "bin/ssr").stat().st_mode & 0o200


def test_an_upgrade_replaces_the_program_under_a_running_kernel(tmp_path):
    home = copy_of_home(tmp_path / "home")
    shutil.copy(HOME / "tried", home)
    launcher = next(home.glob("bin/ssr*"))
    newer = Path(shutil.copy(launcher, tmp_path))
    newer.write_bytes(launcher.read_bytes() + b"a later release")
    with Kernel(tmp_path, argv=[str(launcher), "kernel", "{connection_file}"], home=home) as kernel:
        kernel.run("let kept: usize = 41;")
        variables = os.environ | {"SSR_HOME": str(home), "JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
        subprocess.run([newer, "setup"], env=variables, check=True)
        assert launcher.read_bytes().endswith(b"a later release")
        assert kernel.run("kept + 1").text == "42"


def test_a_wrongly_signed_message_is_ignored(kernel):
    stranger = Session(key=b"not the key")
    stranger.send(kernel.client.shell_channel.socket, "execute_request", {"code": "let kept = 0;"})
    stranger.send(kernel.client.control_channel.socket, "shutdown_request", {})
    assert kernel.run("kept").text == "41"


@pytest.mark.parametrize(
    ("code", "status"),
    [("1 + 1", "complete"), ("fn f() {", "incomplete"), ("let x = 1 +", "incomplete"), ("let = 1;", "invalid")],
)
def test_a_console_is_told_whether_code_is_complete(kernel, code, status):
    request = kernel.cells[kernel.client.is_complete(code)] = Cell("")
    assert kernel.finish(request).reply["status"] == status


def test_a_control_request_publishes_its_status(kernel):
    message = kernel.client.session.msg("kernel_info_request", {})
    request = kernel.cells[message["header"]["msg_id"]] = Cell("")
    kernel.client.control_channel.send(message)
    assert kernel.client.get_control_msg()["content"]["implementation"] == "ssr"
    kernel.listen_until(lambda: request.idle)


@only_unix
def test_the_front_listens_only_where_its_connection_file_says_and_evcxr_on_no_port(kernel):
    def listening(process):
        return {tuple(socket.laddr) for socket in process.net_connections() if socket.status == "LISTEN"}

    front = psutil.Process(kernel.manager.provisioner.pid)
    assert listening(front) == {(kernel.manager.ip, port) for port in kernel.manager.ports}
    behind = [address for child in front.children(recursive=True) for address in listening(child)]
    assert not behind
    cells = Path(kernel.run(":last_compile_dir").text.strip('"\n'))
    assert cells.parent.stat().st_mode & 0o077 == 0


SERVER = """
import sys, pathlib, conftest
kernel = conftest.Kernel(pathlib.Path(sys.argv[1]))
cell = kernel.send('println!("begun"); loop { std::hint::black_box(0); }')
kernel.listen_until(lambda: "begun" in cell.text)
print(kernel.manager.provisioner.pid, flush=True)
input()
"""


@pytest.mark.parametrize("victim", ["server", "front"])
def test_nothing_outlives_a_killed(tmp_path, victim):
    command = [sys.executable, "-c", SERVER, tmp_path]
    with subprocess.Popen(command, cwd=Path(__file__).parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        front = psutil.Process(int(server.stdout.readline()))
        processes = [front, *front.children(recursive=True)]
        assert len(processes) >= 4
        (server if victim == "server" else front).kill()

        def alive(process):
            try:
                return process.status() != psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return False

        wait_until(lambda: not any(map(alive, processes)))
        server.kill()
