"""Runs one scenario with the asyncio clients. The test derives the blocking runner from this text."""

import asyncio
import io
import json
import sys
from collections.abc import AsyncIterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import datetime, timedelta, timezone

import lab_client as api
import names_client
import stock_client
from lab_client import CallOptions, Content, File

NAME, URL, DEAD_URL = sys.argv[1:]
Lab = api.AsyncLabServiceClient
lab = Lab(URL)
FILE_NAME = 'a "b"\r\n 日本語 100%.txt'
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
PLAIN_ORDER = api.Order(
    id=1, state=api.State.OPEN, payment=api.Cash(), items=[], placed_at=EPOCH, note="ring", priority=0
)


def under(base: str) -> Lab:
    return Lab(f"{URL}/{base}/")


def ok(value: object) -> None:
    print("OK", json.dumps(value))


def ok_texts(*values: object) -> None:
    ok([str(value) for value in values])


@contextmanager
def failure_reported() -> Iterator[None]:
    try:
        yield
    except api.RpcError as error:
        details = [asdict(detail) for detail in error.details]
        print("FAIL", json.dumps({"status": error.status, "message": error.message, "details": details}))


def milliseconds(time: datetime) -> int:
    return (time - EPOCH) // timedelta(milliseconds=1)


async def report_stream(ticks: AsyncIterable[api.Tick]) -> None:
    with failure_reported():
        async for tick in ticks:
            ok([tick.n, len(tick.text)])
        ok("end")


async def report_size(name: str) -> None:
    with failure_reported():
        async with await lab.download(name) as download:
            ok(sum([len(chunk) async for chunk in download]))


async def basics() -> None:
    ok(await lab.add(5, 2.5))
    ok(await lab.greet("Ann"))
    ok(await lab.greet("Ann", "Hi"))
    await lab.ping()
    ok(None)
    ok(await lab.maybe(True))
    ok(await lab.maybe(False))


async def round_trip() -> None:
    for index in range(3):
        ok(await lab.check(index, await lab.sample(index)))


async def read() -> None:
    order = await lab.last_order()
    last4 = order.payment.last4 if isinstance(order.payment, api.Card) else "cash"
    item = order.items[0]
    ok_texts(
        order.id, order.state, last4, item.sku, item.quantity, milliseconds(order.placed_at), order.note or "no note"
    )


async def build() -> None:
    items = [api.Item(sku="tea", quantity=2), api.Item(sku="jam", quantity=1)]
    at = EPOCH + timedelta(seconds=1.5)
    ok(
        await lab.place(
            api.Order(id=2**70, state=api.State.PAID, payment=api.Card(last4="1111"), items=items, placed_at=at)
        )
    )
    ok(await lab.place(PLAIN_ORDER))


async def query() -> None:
    for search in await lab.search_samples():
        ok(await lab.search(search))


async def paths() -> None:
    ok(await lab.key("a/b?c#d %2F+é😀"))
    ok(await lab.remove("a/b c/d.txt", True))
    ok(await lab.remove("/a//b", False))
    ok(await lab.rename(api.Rename(user=api.RenameUser(id="7/8", name="Ann"))))


async def refused_paths() -> None:
    for key in ["", ".", "..", "all"]:
        with failure_reported():
            ok(await lab.key(key))
    ok(await lab.remove("a/../b", True))


async def errors() -> None:
    for status in [404, 500]:
        with failure_reported():
            await lab.fail(status)
    ok(await lab.place(replace(PLAIN_ORDER, items=[api.Item(sku="", quantity=1)])))


async def other_servers() -> None:
    for base in ["abide", "oto", "proxy", "html", "misfit"]:
        with failure_reported():
            ok(repr(await under(base).last_order()))
    await Lab(DEAD_URL).ping()


async def identity() -> None:
    own = Lab(URL, authorization="Bearer own")
    ok(await lab.whoami())
    ok(await own.whoami())
    ok(
        await own.whoami(
            options=CallOptions(authorization="Bearer given", metadata={"note": 'a "b"\r\n日本語 😀', "count": 2})
        )
    )
    ok(await lab.whoami(options=CallOptions(authorization="secret\r\nX-Evil: 1")))


async def timeouts() -> None:
    hasty = Lab(URL, timeout=0.2)
    ok(await lab.sleep(0))
    ok(await lab.sleep(0, options=CallOptions(timeout=20)))
    with failure_reported():
        ok(await lab.sleep(20_000, options=CallOptions(timeout=0.2)))
    with failure_reported():
        ok(await hasty.sleep(20_000))
    ok(await hasty.sleep(400, options=CallOptions(timeout=20)))


async def newer_server() -> None:
    order = await under("newer").last_order()
    payment = "unknown payment" if isinstance(order.payment, api.Unknown) else "known payment"
    ok_texts(order.state, payment, len(order.items), milliseconds(order.placed_at))
    ok(await under("newer").place(order))


async def download() -> None:
    note = await lab.download("note")
    ok_texts((await note.read()).decode(), note.type, note.length, note.file_name)
    await report_size("big")
    part = await lab.download("note", options=CallOptions(headers={"Range": "bytes=3-"}))
    assert part.range
    ok_texts((await part.read()).decode(), part.range.start, part.range.end, part.range.size)
    await report_size("missing")
    await report_size("cut")


async def redirects() -> None:
    own = Lab(URL, authorization="Bearer own", headers={"X-Api-Key": "key"})
    for where in ["home", "away"]:
        moved = await own.moved(where, options=CallOptions(metadata={"tenant": "north"}))
        ok((await moved.read()).decode())


async def upload() -> None:
    ok(
        await lab.upload(
            api.Upload(folder="a/b", tags=["x", "y"], file=Content("héllo", type="text/csv", file_name=FILE_NAME))
        )
    )
    ok(await lab.upload(api.Upload(folder="big", tags=[], file=Content(bytes(2**20) for _ in range(8)))))


async def multipart() -> None:
    pages = [File(b"", name="1.txt", type="text/plain"), File(io.BytesIO(b"two"), name="2.txt", type="text/plain")]
    ok(
        await lab.submit(
            api.Submission(title="a\nb", cover=File("\r\n--", name=FILE_NAME, type="image/png"), pages=pages)
        )
    )
    ok(await lab.submit(api.Submission(title="", pages=[])))


async def streams() -> None:
    await report_stream(lab.ticks(3, "end"))
    await report_stream(lab.ticks(1, "error"))
    await report_stream(under("cut").ticks(1, "end"))


async def leave_stream() -> None:
    async for tick in lab.ticks(1, "never"):
        ok([tick.n, len(tick.text)])
        break
    ok(await lab.ticks_closed())
    await report_stream(lab.ticks(1, "never", options=CallOptions(timeout=1.5)))
    ok(await lab.ticks_closed())


async def two_services() -> None:
    ok(await lab.add(1, 2))
    item = await stock_client.AsyncStockServiceClient(URL).find("tea")
    ok([item.shelf, item.state])


async def names() -> None:
    async with names_client.AsyncNamesServiceClient(URL) as client:
        ok(await client.check(await client.sample()))


async def main() -> None:
    case = globals()["".join(f"_{letter.lower()}" if letter.isupper() else letter for letter in NAME)]
    async with lab:
        with failure_reported():
            await case()


asyncio.run(main())
