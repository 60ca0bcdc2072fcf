"""Prints what the clients do with their connections, against a server that answers with the connection's number."""

import asyncio
import io
import json
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from typing import Any

import lab_client as api

URL = sys.argv[1]


def stall() -> None:
    """Lets the server's hang-up arrive while no event loop can see it."""
    time.sleep(0.3)


async def main() -> None:
    seen: dict[str, object] = {}
    async with api.AsyncLabServiceClient(URL) as lab:
        first = await lab.greet("plain")
        seen["reused"] = [await lab.greet(name) == first for name in ["plain", "in pieces", "then hang up"]]
        stall()
        seen["replaced"] = await lab.greet("plain") != first
        failures = []
        naive = api.Search(index=0, since=datetime.fromisoformat("2030-01-31T09:00:00"))
        calls: list[Callable[[], Any]] = [
            lambda: lab.greet("drop"),
            lambda: lab.add(1, 2),
            lambda: lab.add(float("nan"), 2),
            lambda: lab.search(naive),
            lambda: lab.key("\ud800"),
            lambda: lab.upload(api.Upload(folder="a", tags=[], file=api.Content(io.BytesIO(b"abc"), length=4))),
        ]
        for call in calls:
            try:
                await call()
            except api.RpcError as error:
                failures.append(str(error))
        seen["failures"] = failures
    with api.LabServiceClient(URL) as shared, ThreadPoolExecutor(4) as threads:
        seen["threads share"] = len(set(threads.map(shared.greet, ["plain"] * 40))) <= 4
    print(json.dumps(seen))


asyncio.run(main())
