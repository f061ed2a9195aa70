"""Starts JupyterLab on the loopback address, behind a new token."""

import asyncio
import os
import secrets
import signal
import sys
import threading
from typing import Any

from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from jupyterlab.labapp import LabApp

# How long a kernel may take to answer a request to reset itself.
RESET_SECONDS = 5


class ResettingKernelManager(ServerKernelManager):  # type: ignore[misc]
    """Asks our kernel to reset itself in place of a restart, which spares it most of its start."""

    async def restart_kernel(self, *args: Any, **kwargs: Any) -> None:
        if not (self.kernel_name == "ssr" and await self.is_alive() and await self.reset()):
            await super().restart_kernel(*args, **kwargs)

    async def reset(self) -> bool:
        client = self.client()
        try:
            client.control_channel.start()
            client.control_channel.send(client.session.msg("ssr_reset_request", {}))
            reply = await asyncio.wait_for(client.get_control_msg(), RESET_SECONDS)
        except TimeoutError:
            return False
        finally:
            client.stop_channels()
        return bool(reply["content"].get("status") == "ok")


def stop_with_ssr() -> None:
    """ssr holds the other end of our input, so that closes when it has gone, however it went."""
    while os.read(0, 1024):
        pass
    signal.raise_signal(signal.SIGTERM)


def main(folder: str, port: str, browser: str, parent: str) -> None:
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
        ]
    )
    server.kernel_manager.kernel_manager_class = f"{__name__}.{ResettingKernelManager.__name__}"
    if parent == "stop-with-ssr":
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGTERM))
        threading.Thread(target=stop_with_ssr, daemon=True).start()
    address = f"http://127.0.0.1:{server.port}/lab/tree/start-here.ipynb?token={token}"
    print(f"JupyterLab is at {address}", file=sys.stderr)
    server.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
