"""Serving the page, on this machine alone."""

import logging
import os
import secrets
import socket
import webbrowser
from threading import Thread

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui
from starlette.responses import FileResponse, PlainTextResponse, Response

from labdata.errors import InputError
from labdata.workbench.folder import Folder
from labdata.workbench.guard import HOST, Guard
from labdata.workbench.views.page import build_page

_ICON = (
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'>"
    "<path d='M6 0h4v6h6v4h-6v6H6v-6H0V6h6z' fill='#0060a0'/></svg>"
)
# A laptop that sleeps, or a long parse, must not cost the page its state.
_RECONNECT_SECONDS = 60


def serve(folder: Folder, first: str, port: int, *, browser: bool) -> None:
    """Run until interrupted. `first` names what to show, and port 0 is any that is free."""
    listener, token = _listening(port), secrets.token_urlsafe(24)
    port = listener.getsockname()[1]

    @ui.page("/", response_timeout=30)
    def page(test: str | None = None, view: str | None = None) -> None:
        build_page(folder, first if test is None else test, view)

    @app.get("/written/{number}")
    def written(number: int) -> Response:
        if not (0 <= number < len(folder.pages) and folder.pages[number].is_file()):
            return PlainTextResponse("That page is no longer there; write it again.", 404)
        only_pictures = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        headers = {"Content-Security-Policy": only_pictures, "Cache-Control": "no-store"}
        return FileResponse(folder.pages[number], headers=headers)

    address = f"http://{HOST}:{port}/?token={token}"

    def announce() -> None:
        print(address, flush=True)
        if browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    app.on_startup(announce)
    logging.getLogger("nicegui").setLevel(logging.ERROR)
    site = FastAPI(openapi_url=None)
    ui.run_with(
        site,
        mount_path=f"/{token}",
        title="labdata",
        favicon=_ICON,
        language="en-US",
        reconnect_timeout=_RECONNECT_SECONDS,
        gzip_middleware_factory=None,
        tailwind=False,
        show_welcome_message=False,
    )
    settings = uvicorn.Config(
        Guard(site, token, port),
        log_level="error",
        ws="wsproto",
        proxy_headers=False,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=2,
    )
    uvicorn.Server(settings).run([listener])


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise InputError(
            f"port {port} cannot be used ({cause}); give another, or leave --port out"
        ) from None
