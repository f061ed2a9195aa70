"""Running cells in the Rust kernel, and telling whether they really succeeded."""

import queue
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import KernelManager

Output = dict[str, Any]

BUILD_LINE = re.compile(r"^\s+Compiling \S+ v\d.*\n?", re.MULTILINE)
COLOUR = re.compile(r"\x1b\[[0-9;]*m")
# Kernel commands, comments and crate attributes have to stay at the top of a cell.
PREAMBLE = re.compile(r"(?:[ \t]*(?::(?!:).*|//(?!/).*|#!\[.*)?\r?(?:\n|\Z))*")


@dataclass
class Outcome:
    """What one cell gave."""

    outputs: list[Output] = field(default_factory=list)
    compiled: list[str] = field(default_factory=list)
    problem: str | None = None

    def record(self, kind: str, content: Output) -> None:
        if kind == "stream":
            self.compiled += BUILD_LINE.findall(content["text"])
            text = BUILD_LINE.sub("", content["text"])
            if self.outputs and self.outputs[-1].get("name") == content["name"]:
                self.outputs[-1]["text"] += text
            elif text:
                self.outputs.append({"output_type": kind, "name": content["name"], "text": text})
        elif kind in ("execute_result", "display_data"):
            self.outputs.append({"output_type": kind, "data": content["data"], "metadata": {}})
        elif kind == "error":
            details = {key: content[key] for key in ("ename", "evalue", "traceback")}
            self.outputs.append({"output_type": kind, **details})
            self.problem = COLOUR.sub("", "\n".join(filter(None, [self.problem, *content["traceback"]])))

    def stream(self, name: str) -> str:
        return "".join(output["text"] for output in self.outputs if output.get("name") == name)


class Kernel:
    """A running kernel."""

    def __init__(self, manager: KernelManager, client: BlockingKernelClient) -> None:
        self.manager, self.client, self.cells = manager, client, 0

    def send(self, code: str) -> Outcome:
        """Runs code exactly as given."""
        request, outcome = self.client.execute(code, allow_stdin=False), Outcome()
        while True:
            try:
                message = self.client.get_iopub_msg(timeout=1)
            except queue.Empty:
                if self.manager.is_alive():
                    continue
                outcome.problem = "the kernel died"
                return outcome
            outcome.record(message["msg_type"], message["content"])
            idle = message["content"].get("execution_state") == "idle"
            if idle and message["parent_header"].get("msg_id") == request:
                return outcome

    def run(self, code: str) -> Outcome:
        """Runs a cell, and detects a panic or a failed `?`.

        The kernel reports both as success, but drops the cell's new variables. So the cell gets one
        more variable, and has succeeded only if that survives.
        """
        self.cells += 1
        witness, preamble = f"ssr_cell_{self.cells}_finished", PREAMBLE.match(code)
        top = preamble.end() if preamble else 0
        outcome = self.send(f"{code[:top]}\nlet {witness} = ();\n{code[top:]}")
        if outcome.problem is not None:
            # A cell that did not compile has done nothing, so it can run again for its true line numbers.
            ended = "Subprocess terminated" in outcome.problem or not self.manager.is_alive()
            return outcome if ended else self.send(code)
        variables = self.send(":vars")
        survived = any(witness in str(output.get("data")) for output in variables.outputs)
        # Printed lines come by another thread of the kernel, so they can arrive late.
        late = [variables]
        if not survived:
            time.sleep(0.3)
            late.append(self.send(":vars"))
        for output in (output for reply in late for output in reply.outputs):
            if output["output_type"] == "stream":
                outcome.record("stream", output)
        if not survived:
            message = outcome.stream("stderr").split("\nstack backtrace:")[0].strip()
            cause = "it panicked" if "panicked at" in message else "a `?` met an error"
            outcome.problem = f"{cause}:\n{message}"
        return outcome


@contextmanager
def started(folder: Path, name: str = "ssr") -> Iterator[Kernel]:
    """A new kernel whose working folder is `folder`."""
    manager = KernelManager(kernel_name=name)
    # The kernel's own log matters only if it fails to start.
    with tempfile.TemporaryFile() as log:
        manager.start_kernel(cwd=str(folder), stderr=log)
        client = manager.blocking_client()
        try:
            client.start_channels()
            try:
                client.wait_for_ready()
            except RuntimeError as error:
                log.seek(0)
                raise RuntimeError(f"the kernel did not start: {log.read().decode(errors='replace')}") from error
            yield Kernel(manager, client)
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
