"""What stands before the page: only its own user's browser, on this machine, gets through."""

from secrets import compare_digest
from urllib.parse import parse_qs

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from readers.limits import LIMITS

HOST = "127.0.0.1"
_HEADERS = {
    # The toolkit compiles its templates in the browser, and so needs inline code.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
    "frame-ancestors 'none'; form-action 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The application is mounted under the token, so every request and socket carries it.

    A cookie would also be sent to every other server on this machine.
    """

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self.app, self._token = app, token
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        if scope["path"] == "/" and self._is_token(_asked_token(scope)):
            scope = {**scope, "path": f"/{self._token}/", "raw_path": f"/{self._token}/".encode()}
        if refusal := self._refusal(scope):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close", "code": 1008})
            return await PlainTextResponse(refusal[1], refusal[0])(scope, receive, send)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        return await self.app(scope, receive, with_headers)

    def _is_token(self, text: str) -> bool:
        return compare_digest(text.encode(errors="replace"), self._token.encode())

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        host = headers.get("host")
        if host not in self._hosts or headers.get("origin") not in (None, f"http://{host}"):
            return 403, "labdata answers only its own page, on this computer."
        if not self._is_token([*scope["path"].split("/"), ""][1]):
            return 403, "Open the whole address that labdata printed, with its token."
        if "transfer-encoding" in headers:
            return 411, "An upload must say how long it is."
        if int(headers.get("content-length", 0)) > LIMITS["bytes"]:
            return 413, f"A log may have at most {LIMITS['bytes']:,} bytes; export less of it."
        return None


def _asked_token(scope: Scope) -> str:
    return parse_qs(scope["query_string"].decode("latin-1")).get("token", [""])[0]
