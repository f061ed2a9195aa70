"""The JupyterHub steps of docs/teaching.md, on a real hub on loopback, with two users at once.

Run it as root on Linux, with SSR_BUNDLE set to an archive, and with jupyterhub, jupyterlab and websocket-client in a
Python that other users can run, and configurable-http-proxy on the PATH. It adds two accounts, and removes them.
"""

import json
import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
import websocket

ROOT = Path(__file__).parent.parent
USERS = ["ssr-test-a", "ssr-test-b"]
TOKEN = secrets.token_hex(16)
GUIDE = (ROOT / "docs/teaching.md").read_text()
CELL = re.search(r"```rust\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def api(address, path, method="GET", body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(
        f"http://{address}{path}", data, {"Authorization": f"token {TOKEN}"}, method=method
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        return json.loads(reply.read() or "null")


def wait_until(condition):
    for _ in range(1200):
        try:
            if condition():
                return
        except OSError:
            pass
        time.sleep(0.1)
    raise TimeoutError


@pytest.fixture(scope="module")
def hub():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        # The guide's own commands, with its system folders moved into ours.
        steps = re.search(r"## JupyterHub.*?```sh\n(.*?)```", GUIDE, re.S)[1]
        steps = re.sub(r"(?<=[ =])/(opt|usr/local|etc)\b", rf"{folder}/\1", steps.replace("sudo ", ""))
        (folder / "opt").mkdir()
        steps = steps.replace("ssr-linux.tar.gz", os.environ["SSR_BUNDLE"])
        subprocess.run(["bash", "-e", "-c", steps], check=True, env=os.environ | {"SSR_HOME": str(folder / "admin")})

        address = f"127.0.0.1:{free_port()}"
        places = {"JUPYTER_PATH": f"{folder}/usr/local/share/jupyter", "JUPYTER_CONFIG_PATH": f"{folder}/etc/jupyter"}
        scopes = ["admin:servers", "access:servers", "read:users"]
        settings = {
            "JupyterHub": {
                "bind_url": f"http://{address}",
                "hub_bind_url": f"http://127.0.0.1:{free_port()}",
                "authenticator_class": "null",
                "services": [{"name": "test", "api_token": TOKEN}],
                "load_roles": [{"name": "test", "scopes": scopes, "services": ["test"]}],
            },
            "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{free_port()}"},
            "Authenticator": {"allowed_users": USERS},
            "Spawner": {"environment": places, "cmd": [str(Path(sys.executable).with_name("jupyterhub-singleuser"))]},
        }
        (folder / "hub.json").write_text(json.dumps(settings))
        for user in USERS:
            subprocess.run(["useradd", "--create-home", user], check=True)
        server = subprocess.Popen([sys.executable, "-m", "jupyterhub", "-f", "hub.json"], cwd=folder)
        try:
            for user in USERS:
                wait_until(lambda user=user: api(address, f"/hub/api/users/{user}"))
                api(address, f"/hub/api/users/{user}/server", "POST", {})
                wait_until(lambda user=user: api(address, f"/user/{user}/api/status"))
            yield address
        finally:
            server.terminate()
            server.wait()
            for user in USERS:
                subprocess.run(["pkill", "-KILL", "-u", user])
                wait_until(lambda user=user: not processes_of(user))
                subprocess.run(["userdel", "--remove", user], capture_output=True)


def processes_of(user):
    listed = psutil.process_iter(["username", "status"])
    return [each for each in listed if each.info["username"] == user and each.info["status"] != psutil.STATUS_ZOMBIE]


def run_cell(address, user, code):
    kernel = api(address, f"/user/{user}/api/kernels", "POST", {"name": "ssr"})["id"]
    channels = f"ws://{address}/user/{user}/api/kernels/{kernel}/channels"
    connection = websocket.create_connection(channels, header=[f"Authorization: token {TOKEN}"], timeout=300)
    header = {"msg_id": "cell", "msg_type": "execute_request", "session": "s", "username": "", "version": "5.3"}
    request = {"header": header, "parent_header": {}, "metadata": {}, "channel": "shell", "content": {"code": code}}
    connection.send(json.dumps(request))
    while (message := json.loads(connection.recv()))["msg_type"] not in ("execute_result", "error"):
        pass
    return json.dumps(message["content"])


def test_two_users_work_at_once_and_neither_can_read_the_other(hub):
    marks = {user: secrets.token_hex(8) for user in USERS}
    with ThreadPoolExecutor() as pool:
        shown = pool.map(
            lambda user: run_cell(hub, user, CELL.replace("let jute =", f'let _ = "{marks[user]}";\nlet jute =')), USERS
        )
    assert all("0.5444" in table for table in shown)

    def finds(reader, owner):
        search = ["grep", "-rlsD", "skip", marks[owner], f"/home/{owner}", tempfile.gettempdir()]
        return bool(subprocess.run(search, user=reader, group=reader, extra_groups=[], capture_output=True).stdout)

    for owner, other in [USERS, USERS[::-1]]:
        assert finds(owner, owner) and not finds(other, owner)
        kernel = [each for each in processes_of(owner) if each.name() in ("ssr", "evcxr_jupyter")]
        assert len(kernel) >= 4 and not [port for each in kernel for port in each.net_connections("inet")]
        sockets = {each.laddr for process in kernel for each in process.net_connections("unix") if each.laddr}
        assert len(sockets) == 10
        for path in sockets:
            assert subprocess.run(["test", "-e", path], user=other, group=other, extra_groups=[]).returncode == 1
