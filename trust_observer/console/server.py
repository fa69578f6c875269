"""The console's web server. It has its own thread, so a browser never delays a node."""

import asyncio
import json
import queue
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from aiohttp import WSCloseCode, WSMsgType, web

from trust_observer.console.access import Access
from trust_observer.console.commands import MAX_BYTES, Command, RateLimit, parse_command
from trust_observer.console.page import build_page
from trust_observer.core.errors import InputError

MAX_BROWSERS = 32
BEAT = 1.0
"""Seconds between empty messages, by which a page knows that its link is alive."""


View = Mapping[str, Any]
"""What a page shows, in named parts. A part is sent again only when it changes."""
HOME = ""
"""The page that a browser starts on. In a fleet, each robot's name is a page too."""


class _Browser:
    """Holds only the newest of each part of the view, so a slow browser skips frames."""

    def __init__(self, socket: web.WebSocketResponse) -> None:
        self.socket = socket
        self._ready = asyncio.Event()
        self.open(HOME)

    def open(self, page: str) -> None:
        self.page = page
        self._offered: Mapping[str, str] = {}
        self._unsent: dict[str, str] = {}

    def show(self, parts: Mapping[str, str]) -> None:
        """Offer those parts of its page that the browser does not have."""
        changed = {name: text for name, text in parts.items() if text != self._offered.get(name)}
        self._offered = parts
        if changed:
            self.offer(changed)

    def offer(self, parts: Mapping[str, str]) -> None:
        self._unsent.update(parts)
        self._ready.set()

    def refuse(self, reason: str) -> None:
        self.offer({"error": json.dumps(reason)})

    async def send_forever(self) -> None:
        with suppress(ConnectionError):
            while await self._ready.wait():
                await self._send()

    async def close(self) -> None:
        with suppress(ConnectionError):
            await self._send()
            await self.socket.close(code=WSCloseCode.GOING_AWAY)

    async def _send(self) -> None:
        self._ready.clear()
        parts, self._unsent = self._unsent, {}
        members = ",".join(f'"{name}":{text}' for name, text in parts.items())
        await self.socket.send_str(f"{{{members}}}")


class Server:
    """Serves `/` and `/ws`.

    `wake` is called, from the server's thread, when a command waits or a browser opens a page.
    """

    def __init__(self, access: Access, port: int, wake: Callable[[], object]) -> None:
        self._access, self._wake = access, wake
        self._page, self._headers = build_page()
        self._encoded: dict[str, dict[str, tuple[Any, str]]] = {}
        """Each page's parts with their JSON, for the node's thread."""
        self._latest: dict[str, dict[str, str]] = {}
        """The JSON alone, for the server's thread."""
        self._browsers: set[_Browser] = set()
        self._commands: queue.Queue[tuple[Command, _Browser]] = queue.Queue(256)
        self._obeyed: dict[_Browser, int] = {}
        """The id of each browser's last command, which goes out with the view that shows it."""
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            self._runner = asyncio.run_coroutine_threadsafe(self._listen(port), self._loop).result()
        except (OSError, UnicodeError) as error:
            self._end_loop()
            raise InputError(
                f"cannot listen on {access.host} port {port} ({error}); choose another"
            ) from None
        host = f"[{access.host}]" if ":" in access.host else access.host
        self.address = f"http://{host}:{self._runner.addresses[0][1]}/"
        self._loop.call_soon_threadsafe(self._beat)

    @property
    def attended(self) -> bool:
        return bool(self._browsers)

    def show(self, view_of: Callable[[str], View]) -> None:
        """Bring every browser up to date. Only the home page and the open pages are asked for."""
        pages = {HOME, *(browser.page for browser in tuple(self._browsers))}
        self._encoded = {
            page: _encode({"page": page, **view_of(page)}, self._encoded.get(page, {}))
            for page in pages
        }
        latest = {
            page: {name: text for name, (_, text) in parts.items()}
            for page, parts in self._encoded.items()
        }
        obeyed, self._obeyed = self._obeyed, {}
        self._loop.call_soon_threadsafe(self._publish, latest, obeyed)

    def serve_commands(self, obey: Callable[[Command], None]) -> None:
        """Pass the waiting commands to `obey`. Its `InputError` goes to the browser that asked."""
        for _ in range(self._commands.qsize()):
            command, browser = self._commands.get()
            try:
                obey(command)
                if command.id:
                    self._obeyed[browser] = command.id
            except InputError as error:
                self._loop.call_soon_threadsafe(browser.refuse, str(error))

    def close(self) -> None:
        self._wake = lambda: None
        asyncio.run_coroutine_threadsafe(self._stop(), self._loop).result()
        self._end_loop()

    def _end_loop(self) -> None:
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _listen(self, port: int) -> web.AppRunner:
        app = web.Application(client_max_size=MAX_BYTES)
        app.add_routes([web.get("/", self._serve_page), web.get("/ws", self._serve_socket)])
        runner = web.AppRunner(app, access_log=None)
        await runner.setup()
        await web.TCPSite(runner, self._access.host, port).start()
        return runner

    async def _stop(self) -> None:
        # A polite close puts the last view on the page. A stalled browser would never finish one.
        if closes := [asyncio.create_task(browser.close()) for browser in self._browsers]:
            await asyncio.wait(closes, timeout=1.0)
        for handler in self._runner.server.connections if self._runner.server else ():
            if handler.transport:
                handler.transport.abort()
        await self._runner.cleanup()

    def _beat(self) -> None:
        for browser in self._browsers:
            browser.offer({})
        self._loop.call_later(BEAT, self._beat)

    def _publish(self, latest: dict[str, dict[str, str]], obeyed: dict[_Browser, int]) -> None:
        self._latest = latest
        for browser, number in obeyed.items():
            browser.offer({"obeyed": str(number)})
        for browser in self._browsers:
            browser.show(latest.get(browser.page, {}))

    def _admit(self, request: web.Request) -> None:
        local = request.transport.get_extra_info("sockname") if request.transport else None
        reason = self._access.refusal(
            request.headers.get("Host", ""),
            request.headers.get("Origin"),
            request.query.get("token", ""),
            local[0] if local else "",
        )
        if reason:
            raise web.HTTPForbidden(text=reason)

    async def _serve_page(self, request: web.Request) -> web.Response:
        self._admit(request)
        return web.Response(text=self._page, content_type="text/html", headers=self._headers)

    async def _serve_socket(self, request: web.Request) -> web.WebSocketResponse:
        self._admit(request)
        if len(self._browsers) >= MAX_BROWSERS:
            raise web.HTTPServiceUnavailable(text="Too many browsers are connected.")
        socket = web.WebSocketResponse(max_msg_size=MAX_BYTES, heartbeat=5.0, compress=False)
        await socket.prepare(request)
        browser, limit = _Browser(socket), RateLimit()
        browser.show(self._latest.get(HOME, {}))
        self._browsers.add(browser)
        sender = asyncio.create_task(browser.send_forever())
        try:
            async for message in socket:
                if not limit.allows():
                    await socket.close(code=WSCloseCode.POLICY_VIOLATION, message=b"too fast")
                elif message.type is WSMsgType.TEXT:
                    self._on_message(browser, message.data)
                else:
                    browser.refuse("A message must be text.")
        finally:
            self._browsers.discard(browser)
            sender.cancel()
        return socket

    def _on_message(self, browser: _Browser, text: str) -> None:
        try:
            command = parse_command(text)
            if command.type == "open":
                browser.open(command.value)
            else:
                self._commands.put_nowait((command, browser))
            self._wake()
        except InputError as error:
            browser.refuse(str(error))
        except queue.Full:
            browser.refuse("The console is busy. Try again.")


def _encode(view: View, before: Mapping[str, tuple[Any, str]]) -> dict[str, tuple[Any, str]]:
    """Each part with its JSON. A part that has not changed is not encoded again."""
    return {
        name: before[name]
        if name in before and before[name][0] == part
        else (part, json.dumps(part, separators=(",", ":")))
        for name, part in view.items()
    }
