"""Starts JupyterLab on the loopback address, behind a new token."""

import asyncio
import atexit
import os
import secrets
import signal
import subprocess
import sys
from pathlib import Path
from threading import Thread
from typing import Any

import kernels
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager, ServerKernelManager
from jupyterlab.labapp import LabApp
from tornado.web import StaticFileHandler

# A kernel that has been handed out gets the processor to itself for this long, before the next is started.
REFILL_SECONDS = 6


def reserve_size() -> int:
    text = os.environ.get("SSR_RESERVE") or "2"
    if not text.isdecimal():
        sys.exit(f"error: SSR_RESERVE is {text!r}: set it to a number of kernels, such as 0 or 2")
    return int(text)


class ResettingKernelManager(ServerKernelManager):  # type: ignore[misc]
    """Asks our kernel to reset itself in place of a restart, which spares it most of its start."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kernels.use_private_sockets(self)

    async def restart_kernel(self, *args: Any, **kwargs: Any) -> None:
        if not await kernels.reset(self):
            await super().restart_kernel(*args, **kwargs)

    def move_to(self, folder: str) -> None:
        """A real restart must come up in the notebook's folder too."""
        self._launch_args["cwd"] = folder


class KernelsWithReserve(AsyncMappingKernelManager):  # type: ignore[misc]
    """Keeps kernels started and primed, and gives one to each notebook that is opened."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.kernel_manager_class = f"{__name__}.{ResettingKernelManager.__name__}"
        self.reserve: list[str] = []
        self.refilling: asyncio.Task[None] | None = None

    def refill_after(self, seconds: float) -> None:
        async def refill() -> None:
            await asyncio.sleep(seconds)
            while len(self.reserve) < reserve_size():
                self.reserve.append(await AsyncMappingKernelManager.start_kernel(self, path="", kernel_name="ssr"))

        if self.refilling is None or self.refilling.done():
            self.refilling = asyncio.ensure_future(refill())

    async def start_kernel(self, *, kernel_id: str | None = None, path: str | None = None, **kwargs: Any) -> str:
        if kernel_id is None and kwargs.get("kernel_name") in (None, "ssr"):
            self.refill_after(REFILL_SECONDS)
            if spare := await self.take_spare(self.cwd_for_path(path or "")):
                return spare
        return str(await super().start_kernel(kernel_id=kernel_id, path=path, **kwargs))

    async def take_spare(self, folder: str) -> str | None:
        self.reserve = [spare for spare in self.reserve if spare in self]
        if not self.reserve:
            return None
        spare = self.reserve.pop(0)
        if await kernels.reset(self.get_kernel(spare), folder):
            self.get_kernel(spare).move_to(folder)
            return spare
        await self.shutdown_kernel(spare, now=True)
        return None

    def list_kernels(self) -> list[dict[str, Any]]:
        return [kernel for kernel in super().list_kernels() if kernel["id"] not in self.reserve]


def stop_with_ssr() -> None:
    """ssr holds the other end of our input, so that closes when it has gone, however it went."""
    # On Windows, a read that is waiting on standard input can hang any process that inherits it.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        while os.read(lifeline, 1024):
            pass
        signal.raise_signal(signal.SIGTERM)

    Thread(target=watch, daemon=True).start()


def serve_manual(server: Any, sources: Path) -> str:
    """Serves the manual, which is written first if this release has not done that yet, and gives its address."""
    pages = sources / "pages"
    if not pages.exists():
        command = [
            sys.executable,
            "-E",
            "-s",
            "-X",
            "utf8",
            str(Path(__file__).with_name("manual.py")),
            str(pages),
            "folded",
            str(sources),
        ]
        writer = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        atexit.register(writer.terminate)

    class Pages(StaticFileHandler):  # type: ignore[misc]
        """These are the same for everyone, so they need no token."""

        def write_error(self, status_code: int, **details: Any) -> None:
            if pages.exists():
                super().write_error(status_code, **details)
            else:
                self.finish('<meta http-equiv="refresh" content="3">The manual is being written, which takes a minute.')

    server.web_app.add_handlers(
        ".*", [(r"/manual/(.*)", Pages, {"path": str(pages), "default_filename": "index.html"})]
    )
    return f"http://127.0.0.1:{server.port}/manual/index.html"


def main(folder: str, port: str, browser: str, manual: str, parent: str) -> None:
    reserve_size()
    # The token is made here so that no other user can read it in the list of processes.
    token = f"t{secrets.token_hex(24)}"
    server = LabApp.initialize_server(
        [
            "--ServerApp.ip=127.0.0.1",
            f"--ServerApp.port={port}",
            f"--ServerApp.root_dir={folder}",
            f"--ServerApp.open_browser={browser == 'browser'}",
            f"--LabApp.open_browser={browser == 'browser'}",
            f"--IdentityProvider.token={token}",
            "--ServerApp.allow_root=True",
            "--ServerApp.answer_yes=True",
            "--ServerApp.log_level=WARN",
            "--LabApp.log_level=WARN",
            "--MappingKernelManager.default_kernel_name=ssr",
            "--LabApp.default_url=/lab/tree/start-here.ipynb",
            "--LabApp.extension_manager=readonly",
            f"--ServerApp.kernel_manager_class={__name__}.{KernelsWithReserve.__name__}",
            # These need programs that students do not have. `exporters.py` makes the PDF.
            *(f"--{name}Exporter.enabled=False" for name in ["WebPDF", "QtPDF", "QtPNG", "Latex", "ASCIIDoc", "RST"]),
        ]
    )
    # The kernels inherit this, and put it in JupyterLab's Help menu.
    os.environ["SSR_MANUAL"] = serve_manual(server, Path(manual))
    server.io_loop.add_callback(server.kernel_manager.refill_after, 0)
    if parent == "stop-with-ssr":
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGTERM))
        stop_with_ssr()
    address = f"http://127.0.0.1:{server.port}/lab/tree/start-here.ipynb?token={token}"
    print(f"JupyterLab is at {address}", file=sys.stderr)
    print(f"The manual is in its Help menu, and at {os.environ['SSR_MANUAL']}", file=sys.stderr)
    server.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
