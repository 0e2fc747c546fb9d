"""The server, without a browser."""

import http.client
import importlib.util
import json
import signal
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import fanfold
from fanfold import serve
from fanfold.classroom.workbench.jobs import MOST_JOBS, JobProcesses
from fanfold.classroom.workbench.orders import Limits, Order
from tests.classroom import decks

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and RLIMIT_AS")


def ask(url, path, body=None, **headers):
    address = urlsplit(url)
    usual = {"Origin": f"http://{address.netloc}", "Content-Type": "application/json"}
    headers = {name: value for name, value in (usual | headers).items() if value}
    content = body if body is None or isinstance(body, bytes) else json.dumps(body)
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=120)
    try:
        connection.request("GET" if body is None else "POST", path, content, headers)
        response = connection.getresponse()
        return response.status, json.loads(response.read())
    finally:
        connection.close()


def start(url, deck, **order):
    return "/jobs/" + ask(url, "/jobs", {"deck": deck, **order})[1]["key"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def finished(url, job):
    wait_for(lambda: ask(url, f"{job}?since=0")[1]["state"]["name"] == "ended")
    return ask(url, job)[1]


def working_in(folder):
    """The live processes whose working folder is, or was, within this one."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            if str(link.readlink()).startswith(f"{folder}/"):
                found.append(link.parent.name)
        except OSError:
            continue
    return found


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example", "Origin": "http://rebound.example"},
        {"Host": "127.0.0.1.example", "Origin": "http://127.0.0.1.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_another_site_is_refused(workbench, headers):
    assert ask(workbench.url, "/jobs/unknown", **headers)[0] == 403
    assert ask(workbench.url, "/jobs", {"deck": ""}, **headers)[0] == 403


def test_a_post_must_name_its_origin(workbench):
    assert ask(workbench.url, "/jobs/unknown", Origin=None)[0] == 404
    assert ask(workbench.url, "/jobs", {"deck": ""}, Origin=None)[0] == 403


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("/jobs", b"{", 400),
        ("/jobs", [], 400),
        ("/jobs", {}, 400),
        ("/jobs", {"deck": 1}, 400),
        ("/jobs", {"deck": "", "mode": []}, 400),
        ("/jobs", {"deck": "", "breakpoints": [[]]}, 400),
        ("/jobs/unknown", {"action": "stop"}, 404),
        ("/jobs", {"deck": "", "others": [{"name": "a", "text": 1}]}, 400),
        ("/jobs", {"deck": "", "printout": "text"}, 400),
        ("/jobs", {"deck": "", "pause_at": "1"}, 400),
        ("/cards", b"%PDF-1.4\n\0\1\2", 400),
    ],
)
def test_a_bad_request_gets_a_reason(workbench, path, body, status):
    answer = ask(workbench.url, path, body)
    assert answer[0] == status
    assert answer[1]["error"]


def test_a_job_that_prints_for_ever_is_stopped_and_keeps_its_print(workbench):
    view = finished(workbench.url, start(workbench.url, decks.NOISY_RUNAWAY))
    assert "limit of 100,000 characters" in view["html"]["diagnostics"]
    assert "DULL BOY" in view["html"]["paper"]
    assert "Left out to keep the page small" in view["html"]["paper"]


def test_a_job_that_pauses_for_ever_is_stopped(workbench):
    view = finished(
        workbench.url, start(workbench.url, "    1 PAUSE 7\n      GO TO 1\n      END\n")
    )
    assert "limit of 100,000 characters" in view["html"]["diagnostics"]


@on_linux
def test_a_job_has_limits_and_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    writer = "program w; var f: text; begin rewrite(f, 'LEFT.DAT'); close(f); readln end."
    hog = "      DIMENSION A(60000000)\n      A(1) = 1.0\n      STOP\n      END\n"
    with serve(port=0, memory_limit=200) as running:
        assert "200 MiB" in finished(running.url, start(running.url, hog))["state"]["outcome"]
        job = start(running.url, writer)
        wait_for(lambda: ask(running.url, job)[1]["state"]["name"] == "asking")
        assert [path.name.upper() for path in tmp_path.glob("*/*")] == ["LEFT.DAT"]
    with serve(port=0, time_limit=0.5) as running:
        view = finished(running.url, start(running.url, decks.SILENT_RUNAWAY))
        assert view["state"]["outcome"] == "Stopped at the limit of 0.5 seconds."
    assert list(tmp_path.iterdir()) == []
    wait_for(lambda: not working_in(tmp_path))


@on_linux
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_neither_a_job_nor_its_compile_worker_outlives_the_server(ending, tmp_path, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setenv("FANFOLD_CACHE", str(tmp_path / "cache"))
    command = [sys.executable, "-m", "fanfold", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            start(server.stdout.readline().split()[4], decks.SILENT_RUNAWAY)
            wait_for(lambda: len(working_in(scratch)) == 2)
        finally:
            server.send_signal(ending)
    assert server.returncode == (0 if ending == signal.SIGTERM else -ending)
    wait_for(lambda: not working_in(scratch))
    assert list(scratch.iterdir()) == []


def test_one_job_too_many_displaces_the_oldest():
    jobs = JobProcesses(Limits())
    try:
        keys = [jobs.start(Order(deck=decks.DOUBLING)) for _ in range(MOST_JOBS)]
        oldest = jobs.get(keys[0])
        jobs.start(Order(deck=decks.DOUBLING))
        assert (oldest.state, jobs.get(keys[0])) == ("ended", None)
        assert jobs.get(keys[1]).state != "ended"
    finally:
        jobs.close()


def test_a_port_in_use_is_refused(workbench):
    with pytest.raises(fanfold.UsageError, match="cannot listen on port"):
        serve(port=urlsplit(workbench.url).port)


def test_without_flask_it_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "flask", None)
    assert importlib.util.find_spec("flask") is None
    with pytest.raises(fanfold.UsageError, match="pip install flask"):
        serve(port=0)
