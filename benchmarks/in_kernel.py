"""Times the kernel, beside that of the earlier release. See docs/benchmarks.md.

SSR_HOME and SSR_EARLIER_HOME name two finished set-ups, such as `set_up.py` leaves. Run it with the first one's Python.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import compare
import psutil
import websocket
from compare import FIRST_TABLE, PRELUDE
from jupyter_client.manager import start_new_kernel

HOME = Path(os.environ["SSR_HOME"])
VERSIONS = ["earlier", "now"]
ROUNDS = 3
SAMPLER = """
let mut random = Random::new(1);
let log_q = |rate: f64| if rate > 0.0 { 6.0 * rate.ln() - 32.0 * rate } else { f64::NEG_INFINITY };
let (began, mut here, mut sum) = (std::time::Instant::now(), 0.2, 0.0);
for _ in 0..20_000_000 {
    let proposal = here + 0.2 * random.normal();
    if random.uniform().ln() < log_q(proposal) - log_q(here) { here = proposal; }
    sum += here;
}
println!("{} {sum}", began.elapsed().as_secs_f64());
"""


@contextmanager
def started(name: str, folder: Path = compare.ROOT) -> Iterator[Any]:
    manager, client = start_new_kernel(kernel_name=name, cwd=str(folder), startup_timeout=300)
    client.process = psutil.Process(manager.provisioner.pid)
    try:
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def printed(client: Any, code: str) -> str:
    messages: list[Any] = []
    reply = client.execute_interactive(code, output_hook=messages.append)["content"]
    if reply["status"] != "ok":
        sys.exit(f"{code}\nfailed: {reply}")
    return "".join(message["content"].get("text", "") for message in messages)


def seconds(client: Any, *cells: str) -> float:
    start = time.perf_counter()
    for cell in cells:
        printed(client, cell)
    return time.perf_counter() - start


def report(what: str, times: dict[str, list[float]]) -> None:
    earlier, now = (statistics.median(times[version]) for version in VERSIONS)
    print(f"{what}: {now:.2f} s against the earlier release's {earlier:.2f} s, or {now / earlier:.0%}", flush=True)


def memory(process: psutil.Process) -> float:
    """In MB, with pages that processes share divided among them."""
    return float(sum(each.memory_full_info().pss for each in [process, *process.children(recursive=True)]) / 1e6)


def code_cells(path: Path) -> list[str]:
    return ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]


def starts() -> None:
    with started("bare") as client:
        bare = statistics.median(seconds(client, f"let x{i} = {i}; x{i} + 1") for i in range(15))
    print(f"a trivial cell of a bare evcxr: {bare:.2f} s")
    times: dict[str, list[float]] = {version: [] for version in VERSIONS}
    for version in VERSIONS * ROUNDS:
        start = time.perf_counter()
        with started(version) as client:
            seconds(client, PRELUDE, FIRST_TABLE)
            times[version].append(time.perf_counter() - start)
    report("first table from a cold start", times)


def cells() -> None:
    """The earlier release's lessons and papers, which both kernels can run. They take turns at each cell."""
    times: dict[str, list[float]] = {version: [] for version in VERSIONS}
    with tempfile.TemporaryDirectory() as folder, started("earlier") as earlier, started("now") as now:
        compare.export(compare.BASELINE, Path(folder))
        for path in sorted(Path(folder).glob("notebooks/*/*.ipynb")):
            first, *others = code_cells(path)
            for client in earlier, now:
                client.control_channel.send(client.session.msg("ssr_reset_request", {"folder": str(path.parent)}))
                client.get_control_msg()
                seconds(client, first, "1")
            for cell in others:
                for version, client in zip(VERSIONS, [earlier, now], strict=True):
                    times[version].append(seconds(client, cell))
    report(f"the median of {len(times['now'])} cells", times)


def sampler() -> None:
    times: dict[str, list[float]] = {version: [] for version in VERSIONS}
    with started("earlier") as earlier, started("now") as now:
        for version, client in [*zip(VERSIONS, [earlier, now], strict=True)] * 7:
            times[version].append(float(printed(client, f"{PRELUDE}\n{{{SAMPLER}}}").split()[0]))
    report("20 million steps of a sampler written in a cell", times)


def work() -> None:
    outside, inside = [], []
    with started("now") as client:
        seconds(client, PRELUDE, (compare.ROOT / "benchmarks/work.rs").read_text())
        for _ in range(10):
            outside.append(compare.ours())
            inside.append(compare.parse(printed(client, "benchmark()?;")))
    for job in outside[0]:
        release, cell = (statistics.median(times[job][0] for times in rounds) for rounds in (outside, inside))
        print(f"{job}: {release / cell:.0%} of its release speed")


def crowd() -> None:
    """Several kernels that all run a lesson at once, with no pause between cells."""
    lesson = compare.ROOT / "notebooks/course/08-regression.ipynb"
    for count in [1, 2, 4, 8]:
        with ExitStack() as stack, ThreadPoolExecutor(count) as pool:
            clients = [stack.enter_context(started("now", lesson.parent)) for _ in range(count)]
            list(pool.map(lambda client: seconds(client, PRELUDE, FIRST_TABLE), clients))
            runs = pool.map(lambda client: [seconds(client, cell) for cell in code_cells(lesson)[1:]], clients)
            typical = statistics.median(time for run in runs for time in run)
            each = statistics.mean(memory(client.process) for client in clients)
        print(f"{count} active kernels: median cell {typical:.2f} s, {each:.0f} MB each", flush=True)


@contextmanager
def lab_of(program: Path, folder: str, **variables: str) -> Iterator[tuple[psutil.Process, str, str]]:
    """A running `ssr lab`, its address and its token."""
    command = [str(program), "lab", folder, "--no-browser"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=os.environ | variables) as server:
        found = (re.search(r"http://(\S+?)/\S*token=(\w+)", line) for line in server.stderr or [])
        address, token = next(filter(None, found)).groups()
        try:
            yield psutil.Process(server.pid), address, token
        finally:
            server.terminate()


def first_table_in_lab(address: str, token: str) -> float:
    """From opening a notebook to its first table, by the requests that the browser makes."""
    start, headers = time.perf_counter(), {"Authorization": f"token {token}"}
    session = {"path": f"course/{start}.ipynb", "type": "notebook", "kernel": {"name": "ssr"}}
    request = urllib.request.Request(f"http://{address}/api/sessions", json.dumps(session).encode(), headers)
    kernel = json.load(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request))["kernel"]["id"]
    connection = websocket.create_connection(f"ws://{address}/api/kernels/{kernel}/channels", header=headers)
    for code in [PRELUDE, FIRST_TABLE]:
        header = {"msg_id": code, "msg_type": "execute_request", "session": "s", "username": "", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell", "content": {"code": code}}
        connection.send(json.dumps(message))
    while (kind := json.loads(connection.recv())["msg_type"]) != "execute_result":
        if kind == "error":
            sys.exit("the first table failed")
    connection.close()
    return time.perf_counter() - start


def lab() -> None:
    with tempfile.TemporaryDirectory() as folder, lab_of(HOME / "bin/ssr", folder) as (server, address, token):
        time.sleep(30)
        print(f"a kernel in reserve: {statistics.mean(map(memory, server.children())):.0f} MB")
        print(f"the first notebook: {first_table_in_lab(address, token):.1f} s")
        time.sleep(30)
        for which in ["second", "third, opened at once", "fourth, opened at once"]:
            print(f"the {which}: {first_table_in_lab(address, token):.1f} s")
        print(f"JupyterLab itself: {server.memory_full_info().pss / 1e6:.0f} MB")


def bundle() -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "ssr.tar.gz")
        subprocess.run([HOME / "bin/ssr", "bundle", archive], check=True)
        start = time.perf_counter()
        subprocess.run(["tar", "-xzf", archive, "-C", folder], check=True)
        unpacked = time.perf_counter() - start
        with lab_of(Path(folder, "ssr/ssr"), f"{folder}/work", SSR_HOME=f"{folder}/home") as (_, address, token):
            first_table_in_lab(address, token)
            print(f"from the archive to a first table: {time.perf_counter() - start:.0f} s, {unpacked:.0f} to unpack")


def register(folder: Path) -> None:
    evcxr = next(HOME.glob("evcxr-*/bin/evcxr_jupyter*"))
    specs = {"bare": {"argv": [str(evcxr), "--control_file", "{connection_file}"], "display_name": "bare"}}
    for version, variable in zip(VERSIONS, ["SSR_EARLIER_HOME", "SSR_HOME"], strict=True):
        if home := os.environ.get(variable):
            specs[version] = json.loads(Path(home, "jupyter/kernels/ssr/kernel.json").read_bytes())
    for name, spec in specs.items():
        (folder / "kernels" / name).mkdir(parents=True)
        (folder / "kernels" / name / "kernel.json").write_text(json.dumps(spec))
    os.environ["JUPYTER_PATH"] = str(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as registered:
        register(Path(registered))
        compare.run_parts({part.__name__: part for part in [starts, cells, sampler, work, crowd, lab, bundle]})
