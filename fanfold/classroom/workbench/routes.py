"""The Flask application. Its routes are for its own page, and are not a public interface."""

import re
from collections.abc import Sequence
from typing import Any

import flask
from flask import request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from fanfold.classroom.workbench.examples import Example
from fanfold.classroom.workbench.front import front_page
from fanfold.classroom.workbench.jobs import JobProcess, JobProcesses
from fanfold.classroom.workbench.orders import LARGEST_REQUEST, Command, Order, text_of
from fanfold.results import UsageError
from ir.diagnostics import SourceError
from languages.reading.files import decode_cards

# Any port, so that a tunnel can lead here. It is the name that a rebound domain cannot fake.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_SECONDS_TO_HOLD_A_POLL = 15


def application(jobs: JobProcesses, examples: Sequence[Example]) -> flask.Flask:
    app = flask.Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    front = front_page(examples)
    _guard(app, front.policy)

    def job_of(key: str) -> JobProcess:
        return jobs.get(key) or flask.abort(404, "that job is no longer kept")

    @app.get("/")
    def workbench() -> str:
        return front.html

    @app.post("/cards")
    def cards() -> dict[str, Any]:
        """A file as text, whichever encoding and form of card it has."""
        found = decode_cards(request.get_data(), request.args.get("name", "the file"))
        return {"text": text_of(found)}

    @app.post("/jobs")
    def start() -> dict[str, Any]:
        return {"key": jobs.start(Order.parse(_body()))}

    @app.get("/jobs/<key>")
    def view(key: str) -> dict[str, Any]:
        return job_of(key).view(request.args.get("since", 0, int), _SECONDS_TO_HOLD_A_POLL)

    @app.get("/jobs/<key>/output")
    def output(key: str) -> dict[str, Any]:
        return {"text": job_of(key).output}

    @app.post("/jobs/<key>")
    def command(key: str) -> dict[str, Any]:
        job_of(key).command(Command.parse(_body()))
        return {}

    return app


def _body() -> dict[str, Any]:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    return body if isinstance(body, dict) else flask.abort(400, "the body must be a JSON object")


def _guard(app: flask.Flask, policy: str) -> None:
    """Keeps other sites out, and answers every failure in JSON."""

    @app.before_request
    def refuse_strangers() -> None:
        host = request.headers.get("Host", "")
        if not _OWN_HOST.fullmatch(host):
            flask.abort(403, "the workbench answers only to 127.0.0.1 and localhost")
        # A browser names the origin of every POST, and of a GET that another site could read.
        unnamed = f"http://{host}" if request.method in ("GET", "HEAD") else None
        if request.headers.get("Origin", unnamed) != f"http://{host}":
            flask.abort(403, "the workbench answers only to its own page")

    @app.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers["Content-Security-Policy"] = f"{policy}; frame-ancestors 'none'"
        response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Cache-Control"] = "no-store"
        return response

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> ResponseReturnValue:
        too_large = f"the workbench takes {LARGEST_REQUEST >> 20} MiB at most; use `fanfold run`"
        return {"error": too_large if error.code == 413 else error.description}, error.code or 500

    @app.errorhandler(UsageError)
    @app.errorhandler(SourceError)
    def misused(error: Exception) -> ResponseReturnValue:
        return {"error": str(error)}, 400
