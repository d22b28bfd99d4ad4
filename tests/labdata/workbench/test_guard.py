"""Who is refused, by a server that the test starts."""

import re
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from readers.limits import LIMITS
from tests.builders import EXAMPLE
from tests.labdata.workbench.driving import copied, served

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    top = tmp_path_factory.mktemp("guard")
    (top / "private.toml").write_text('[specimen]\nname = "not for the page"\n')
    with served(copied(EXAMPLE.parent, top / "work")) as address:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
        yield urlsplit(address).port, address.partition("=")[2]


def ask(port, path, method="GET", **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request(method, path, headers=headers)
        answer = connection.getresponse()
        return answer.status, answer.read().decode() if answer.status != 101 else ""


@pytest.mark.parametrize(
    ("path", "headers", "welcome"),
    [("/", {}, 200), (f"{SOCKET}polling", {}, 200), (f"{SOCKET}websocket", UPGRADE, 101)],
    ids=["page", "polling", "socket"],
)
def test_only_its_own_page_with_the_token_is_answered(server, path, headers, welcome):
    port, token = server
    own, whole = f"http://127.0.0.1:{port}", f"/{token}{path}"
    assert ask(port, whole, Origin=own, **headers)[0] == welcome
    refused = [
        ask(port, path, Origin=own, **headers),
        ask(port, f"/{token[:-1]}{path}", Origin=own, **headers),
        ask(port, whole, Origin="http://example.invalid", **headers),
        ask(port, whole, Origin=f"{own}0", **headers),
        ask(port, whole, Origin="null", **headers),
        ask(port, whole, Host=f"example.invalid:{port}", **headers),
    ]
    assert [status for status, _ in refused] == [403] * len(refused)
    assert not any(token in text for _, text in refused)


def test_the_printed_address_opens_and_a_wrong_token_does_not(server):
    port, token = server
    assert [ask(port, f"/?token={each}")[0] for each in (token, "", "%C3%A9")] == [200, 403, 403]


def test_nothing_outside_the_folder_is_opened_and_no_file_is_served_by_name(server):
    port, token = server
    text = ask(port, f"/{token}/?test=../private.toml&view=Describe")[1]
    assert "no name within the opened folder" in text
    assert "not for the page" not in text
    assert [ask(port, f"/{token}/{each}")[0] for each in ("log.csv", "written/0")] == [404, 404]


def test_an_upload_past_the_readers_limit_is_refused_before_it_is_read(server):
    port, token = server
    upload = f"/{token}/_nicegui/client/a/upload/1"
    assert ask(port, upload, "POST", **{"Content-Length": str(LIMITS["bytes"] + 1)})[0] == 413
    assert ask(port, upload, "POST", **{"Transfer-Encoding": "chunked"})[0] == 411


def test_it_listens_on_the_loopback_address_alone():
    from labdata.workbench.server import _listening

    with _listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_missing_path_or_a_busy_port_gets_a_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        for arguments, words in ((["gone"], "no such file"), (["--port", port], f"port {port}")):
            command = [sys.executable, "-m", "labdata", "open", "--no-browser", *arguments]
            run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=90)
            assert (run.returncode, run.stdout) == (2, "")
            assert words in run.stderr
            assert "Traceback" not in run.stderr
