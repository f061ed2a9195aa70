"""The real kernel, driven through Jupyter's own client library.

Run `ssr setup` first. SSR_HOME names the folder that it filled.
"""

import json
import os
import queue
import re
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager

HOME = Path(os.environ["SSR_HOME"])
ROOT = Path(__file__).parents[2]
PRELUDE = ":dep ssr-notebook\nuse ssr_notebook::prelude::*;"
PLOTLY = "application/vnd.plotly.v1+json"
# No test measures time. This only ends one that hangs.
PATIENCE = 600


def readme_cell():
    return re.search(r"```rust\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[1]


def rust_has(pattern):
    """Whether the set-up's Rust has such a file. Debian's lacks its own linker, and a shared standard library."""
    record = HOME / "compiled" / (HOME / "compiled/current").read_text() / "library.json"
    return any(Path(json.loads(record.read_bytes())["rust"]["sysroot"], "lib/rustlib").glob(pattern))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@dataclass
class Cell:
    """One request, and what a notebook would show under it."""

    id: str
    outputs: list = field(default_factory=list)
    statuses: list = field(default_factory=list)
    status_outputs: int = 0
    streams_sent: int = 0
    reply: dict | None = None
    idle: bool = False

    def take(self, kind, content):
        if "ssr-status" in content.get("data", {}).get("text/html", ""):
            self.statuses.append(content["data"]["text/plain"])
            self.status_outputs += kind == "display_data"
        self.streams_sent += kind == "stream"
        if kind == "status":
            self.idle = content["execution_state"] == "idle"
        elif kind == "clear_output":
            self.outputs.clear()
        elif kind == "update_display_data":
            for output in self.outputs:
                if output.get("transient") == content["transient"]:
                    output["data"] = content["data"]
                    output["is_emptied"] = content["data"] == {"text/plain": ""}
        elif kind != "execute_input":
            self.outputs.append({"kind": kind, **content})

    @property
    def kinds(self):
        def kind(output):
            forms = output.get("data", {})
            if "ssr-slip" in forms.get("text/html", ""):
                return "warning"
            return "chart" if PLOTLY in forms else "table" if "text/html" in forms else output["kind"]

        return [kind(output) for output in self.outputs if not output.get("is_emptied")]

    @property
    def text(self):
        def text(output):
            return output.get("text") or output.get("data", {}).get("text/plain") or "\n".join(output["traceback"])

        return "\n".join(text(output) for output in self.outputs if not output.get("is_emptied"))


class Kernel:
    def __init__(self, folder, argv=None, home=HOME, **variables):
        spec = json.loads((HOME / "jupyter/kernels/ssr/kernel.json").read_text())
        spec.update(argv=argv or spec["argv"], env={"SSR_HOME": str(home), **variables})
        (folder / "specs/tested").mkdir(parents=True, exist_ok=True)
        (folder / "specs/tested/kernel.json").write_text(json.dumps(spec))
        specs = KernelSpecManager(kernel_dirs=[str(folder / "specs")])
        self.manager = KernelManager(kernel_name="tested", kernel_spec_manager=specs)
        self.manager.start_kernel(cwd=str(folder))
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE)
        self.cells = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def send(self, code, **options):
        cell = Cell(self.client.execute(code, **options))
        self.cells[cell.id] = cell
        return cell

    def listen_until(self, condition):
        def heard():
            for channel in self.client.iopub_channel, self.client.shell_channel:
                try:
                    while message := channel.get_msg(timeout=0):
                        cell = self.cells.get(message["parent_header"].get("msg_id"))
                        if cell and message["msg_type"].endswith("_reply"):
                            cell.reply = message["content"]
                        elif cell:
                            cell.take(message["msg_type"], message["content"])
                except queue.Empty:
                    pass
            return condition()

        wait_until(heard)

    def finish(self, cell):
        self.listen_until(lambda: cell.reply and cell.idle)
        return cell

    def run(self, code):
        cell = self.finish(self.send(code))
        assert cell.reply["status"] == "ok", cell.text
        return cell

    def fail(self, code):
        cell = self.finish(self.send(code))
        assert cell.reply["status"] == "error", cell.text
        assert cell.kinds[-1] == "error"
        return cell

    def stop(self, cell, when):
        self.listen_until(lambda: when() or cell.reply)
        self.manager.interrupt_kernel()
        assert self.finish(cell).reply["ename"] == "Stopped", cell.text
        return cell

    def completions(self, code):
        return self.client.complete(code, reply=True)["content"]["matches"]

    def reset(self, **content):
        """What `ssr lab` asks for in place of a restart."""
        self.client.control_channel.send(self.client.session.msg("ssr_reset_request", content))
        return self.client.get_control_msg(timeout=PATIENCE)["content"]["status"]


def stock_kernel(folder):
    """The same evcxr with no front, and with the real Cargo."""
    if sys.platform == "linux" and not rust_has("*/lib/libstd-*.so"):
        pytest.skip("stock evcxr cannot start with this Rust")
    program = next(HOME.glob("evcxr-*/bin/evcxr_jupyter*"))
    argv = [str(program), "--control_file", "{connection_file}"]
    return Kernel(folder, argv, EVCXR_CONFIG_DIR=str(folder), JUPYTER_PATH=str(folder))


@pytest.fixture(scope="session")
def shared_kernel(tmp_path_factory):
    with Kernel(tmp_path_factory.mktemp("my cours é")) as kernel:
        yield kernel


@pytest.fixture
def kernel(shared_kernel, tmp_path):
    """A kernel with the prelude and one variable, `kept`."""
    assert shared_kernel.reset(folder=str(tmp_path)) == "ok"
    shared_kernel.run(PRELUDE + "\nlet kept: usize = 41;")
    return shared_kernel
