"""Hands the web server's requests to Django, with threads set aside for look-ups.

Granian's own WSGI interface has one pool of threads, which stuck writes can fill, and it cannot
tell the header `X_Forwarded_For` from `X-Forwarded-For`. Django's ASGI handler makes a new thread,
and so a new database connection, for each request.
"""

import asyncio
import io
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote_to_bytes

from django.conf import settings
from django.urls import reverse

Message = dict[str, Any]


@dataclass(frozen=True)
class Client:
    """The two ASGI channels of one request."""

    receive: Callable[[], Awaitable[Message]]
    send: Callable[[Message], Awaitable[None]]
    loop: asyncio.AbstractEventLoop

    def call(self, channel: Callable[..., Awaitable[Any]], *message: Message) -> Any:
        """Use a channel from the request's thread."""

        async def on_loop() -> Any:
            return await channel(*message)

        return asyncio.run_coroutine_threadsafe(on_loop(), self.loop).result()


class Gateway:
    def __init__(self, application: Callable[..., Any]) -> None:
        self.application = application
        self.look_ups = ThreadPoolExecutor(settings.ELT_WEB_THREADS, "look-ups")
        self.others = ThreadPoolExecutor(settings.ELT_WEB_THREADS, "requests")
        desk = reverse("rescue:desk")
        self.searches = (desk, "/api/v1/lookup/", "/api/v1/alerts/")
        # With what a browser needs in order to draw them.
        self.desk_pages = (desk, "/healthz", settings.STATIC_URL, reverse("documents:logo"))

    async def __call__(self, scope: Message, receive: Any, send: Any) -> None:
        client, path = Client(receive, send, asyncio.get_running_loop()), scope["path"]
        reads_desk = scope["method"] in ("GET", "HEAD") and path.startswith(self.desk_pages)
        threads = self.look_ups if reads_desk or path in self.searches else self.others
        for message in await client.loop.run_in_executor(threads, self.answer, scope, client):
            await send(message)

    def answer(self, scope: Message, client: Client) -> list[Message]:
        """The messages that remain to be sent. A stream is sent from here, as it is made."""
        head: Message = {"type": "http.response.start"}

        def start_response(status: str, headers: list[tuple[str, str]]) -> None:
            head["status"] = int(status[:3])
            # Django puts a space before each cookie.
            head["headers"] = [(k.encode(), v.strip().encode("latin-1")) for k, v in headers]

        environ = environ_of(scope) | {"wsgi.input": io.BufferedReader(Body(client))}
        with closing(self.application(environ, start_response)) as response:
            if not response.streaming:
                return [head, _body(response.content)]
            client.call(client.send, head)
            for part in response:
                client.call(client.send, _body(part) | {"more_body": True})
        return [_body(b"")]


def _body(content: bytes) -> Message:
    return {"type": "http.response.body", "body": content}


def environ_of(scope: Message) -> dict[str, Any]:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.errors": sys.stderr,
        "wsgi.input_terminated": True,
    }
    for name, given in scope["headers"]:
        if b"_" in name:  # It would pass for the header with hyphens, which a proxy vouches for.
            continue
        key, value = name.decode().upper().replace("-", "_"), given.decode("latin-1")
        if key not in ("CONTENT_LENGTH", "CONTENT_TYPE"):
            key = f"HTTP_{key}"
            if key in environ:
                value = environ[key] + ("; " if key == "HTTP_COOKIE" else ",") + value
        environ[key] = value
    if "HTTP_TRANSFER_ENCODING" in environ:  # RFC 9112, section 6.3
        environ.pop("CONTENT_LENGTH", None)
    return environ


class Body(io.RawIOBase):
    """A request's body, taken from the client only as it is read."""

    def __init__(self, client: Client) -> None:
        self.client, self.left, self.has_more = client, memoryview(b""), True

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while self.has_more and not self.left:
            message = self.client.call(self.client.receive)
            if message["type"] != "http.request":  # Half a form must not pass for a whole one.
                raise ConnectionResetError
            self.left, self.has_more = memoryview(message["body"]), message["more_body"]
        count = min(len(buffer), len(self.left))
        buffer[:count], self.left = self.left[:count], self.left[count:]
        return count
