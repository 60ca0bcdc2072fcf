"""Prints what the clients do over TLS, against a server that answers with the connection's number."""

import asyncio
import json
import ssl
import sys

import lab_client as api

URL, AUTHORITY = sys.argv[1:]


async def main() -> None:
    seen: dict[str, object] = {}
    async with api.AsyncLabServiceClient(URL, ssl_context=ssl.create_default_context(cafile=AUTHORITY)) as lab:
        seen["reused"] = await lab.greet("Ann") == await lab.greet("Ann")
        try:
            await lab.sleep(0, options=api.CallOptions(timeout=0.2))
        except api.RpcError as error:
            seen["unanswered"] = error.status
    try:
        await api.AsyncLabServiceClient(URL).ping()
    except api.RpcError as error:
        seen["untrusted"] = str(error)
    print(json.dumps(seen))


asyncio.run(main())
