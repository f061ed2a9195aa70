"""Starts JupyterLab on the loopback address, behind a new token."""

import secrets
import sys

from jupyterlab.labapp import LabApp


def main(folder: str, port: str, browser: str) -> None:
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
    address = f"http://127.0.0.1:{server.port}/lab/tree/start-here.ipynb?token={token}"
    print(f"JupyterLab is at {address}", file=sys.stderr)
    server.start()


if __name__ == "__main__":
    main(*sys.argv[1:])
