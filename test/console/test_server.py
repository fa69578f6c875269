"""The web server alone, on a free loopback port."""

import asyncio
import json
import threading

import aiohttp
import pytest

from trust_observer.console.access import Access
from trust_observer.console.commands import Command, parse_command
from trust_observer.console.server import Server
from trust_observer.core import InputError

TOKEN = "a-long-enough-secret"


@pytest.fixture
def serve():
    servers = []

    def serve(token="", wake=None):
        woken = threading.Event()
        servers.append(Server(Access("127.0.0.1", token, ["console.test"]), 0, wake or woken.set))
        return servers[-1], woken

    yield serve
    for server in servers:
        server.close()


def talk(server, conversation, query="", **options):
    async def main():
        async with aiohttp.ClientSession() as session:
            return await conversation(
                await session.ws_connect(f"{server.address}ws{query}", **options)
            )

    return asyncio.run(main())


def statuses(server, query="", **headers):
    """What the page and the socket answer."""

    async def main():
        async with aiohttp.ClientSession(headers=headers) as session:
            page = await session.get(server.address + query)
            try:
                await session.ws_connect(f"{server.address}ws{query}")
            except aiohttp.WSServerHandshakeError as error:
                return page.status, error.status
            return page.status, 101

    return asyncio.run(main())


def test_foreign_origins_and_hosts_get_403(serve):
    server, _ = serve()
    assert statuses(server, Origin=server.address.rstrip("/")) == (200, 101)
    assert statuses(server, Host="console.test", Origin="https://console.test") == (200, 101)
    for origin in ("http://other.test", "null", "http://127.0.0.1:1"):
        assert statuses(server, Origin=origin) == (403, 403)
    for host in ("other.test", "localhost.other.test", "other.test@localhost", "["):
        assert statuses(server, Host=host, Origin=f"http://{host}") == (403, 403)


def test_a_token_guards_the_page_and_the_socket(serve):
    server, _ = serve(TOKEN)
    assert statuses(server) == statuses(server, "?token=wröng") == (403, 403)
    assert statuses(server, f"?token={TOKEN}") == (200, 101)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "robot.test"])
def test_any_address_but_loopback_needs_a_token(host):
    with pytest.raises(InputError, match="needs a token"):
        Access(host)
    assert Access(host, TOKEN).refusal("192.0.2.1:80", None, TOKEN, "192.0.2.1") is None


@pytest.mark.parametrize(
    "text",
    [
        *("", "[]", "[" * 4000, '{"type": []}', '{"type": "fly"}', '{"type": "start", "x": 1}'),
        *(f'{{"type": "spread", "value": {v}}}' for v in ("11", "NaN", "true", '"5"', "1e999")),
        *(f'{{"type": "report", "value": {v}}}' for v in ("2", "0.5", "true", "null")),
        *(json.dumps({"type": "enrol", "value": v}) for v in ("..", "a/b", "a\n", "-a", "a" * 33)),
        '{"type": "answers", "value": [50, 101]}',
        *('{"type": "open"}', '{"type": "trust", "value": 5, "robot": ["r1"]}'),
    ],
    ids=lambda text: text[:40],
)
def test_bad_messages_are_refused(text):
    with pytest.raises(InputError):
        parse_command(text)


def test_only_good_commands_reach_the_panel(serve):
    (server, woken), obeyed = serve(), []

    async def conversation(socket):
        await socket.send_json({"type": "spread", "value": 50})
        while "error" not in (reply := await socket.receive_json()):
            pass
        await socket.send_json({"type": "spread", "value": 5})
        assert woken.wait(10)
        return reply["error"]

    assert "from 1 to 10" in talk(server, conversation)
    server.serve_commands(obeyed.append)
    assert obeyed == [Command("spread", 5)]


@pytest.mark.parametrize(("texts", "code"), [(["x" * 5000], 1009), (["{}"] * 300, 1008)])
def test_too_large_or_too_fast_closes_the_socket(serve, texts, code):
    # A write to a socket that the server has closed fails, and can lose the closing code. So a
    # good command first holds the server's thread in `wake`, until all the texts are sent.
    sent = threading.Event()
    server, _ = serve(wake=lambda: sent.wait(60))

    async def conversation(socket):
        await socket.send_json({"type": "start"})
        for text in texts:
            await socket.send_str(text)
        sent.set()
        while (message := await socket.receive()).type is aiohttp.WSMsgType.TEXT:
            pass
        return message.data

    assert talk(server, conversation) == code


def test_a_browser_is_sent_only_what_has_changed_on_its_own_page(serve):
    server, woken = serve()

    async def next_parts(socket):
        while not (parts := await socket.receive_json()):
            pass
        return parts

    async def conversation(socket):
        await socket.send_json({"type": "open", "value": "r2"})
        assert woken.wait(10)
        server.show(lambda page: {"name": page, "time": 1})
        whole = await next_parts(socket)
        server.show(lambda page: {"name": page, "time": 2})
        return whole, await next_parts(socket)

    assert talk(server, conversation) == ({"page": "r2", "name": "r2", "time": 1}, {"time": 2})


def test_a_stalled_browser_skips_frames_and_holds_up_nothing(serve):
    server, _ = serve()

    async def conversation(socket):
        for frame in range(600):  # 60 MB, while this thread reads nothing.
            server.show(lambda page, frame=frame: {"world": [frame, "x" * 100_000]})
        frames = []
        while frames[-1:] != [599]:
            frames += (await socket.receive_json()).get("world", [])[:1]
        return frames

    assert len(talk(server, conversation)) < 300
