import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { redirect } from "../../dist/entries/index.js";
import { listenRaw, rejection } from "../support/service.js";
import { buildTraced, createSdk, outcome, targets } from "./sdk.js";

let connect;
let sdk;
beforeAll(async () => {
  connect = await buildTraced();
  new NodeTracerProvider().register();
});
beforeEach(() => {
  sdk = createSdk();
});

const bytes = (text) => new TextEncoder().encode(text);
const outcomes = async () => [outcome(await sdk.serverSpan()), outcome(await sdk.clientSpan())];
const cancelled = [
  ["CANCELLED", "fine"],
  ["CANCELLED", "fine"],
];

async function drain(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** A generator that yields `first`, waits to be released, and then yields what `last` gives. */
function gated(first, last) {
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  async function* run() {
    yield first;
    await gate;
    yield last();
  }
  return { run, release };
}

describe.each(Object.entries(targets))("over %s", (_, reach) => {
  test("a stream's spans last as long as it does, and the generator's own nest", async () => {
    const { run, release } = gated(1, () => sdk.tracer.startSpan("item").end() ?? 2);
    for await (const item of (await connect(reach, sdk, { watch: run })).watch()) {
      if (item === 2) continue;
      await sleep(10);
      expect(sdk.spans()).toEqual([]);
      release();
    }
    expect((await outcomes()).flat()).toEqual(["OK", "fine", "OK", "fine"]);
    expect(sdk.lineage(sdk.spans()[0])).toEqual(["CLIENT ShopService/watch", "SERVER ShopService/watch", "item"]);
  });

  test.each([
    ["throws", () => BigInt("x"), expect.stringMatching(/^SyntaxError/)],
    ["yields a misfit", () => "two", expect.stringContaining("number")],
  ])("a stream that %s records the real exception", async (_, last, exception) => {
    const { run, release } = gated(1, last);
    release();
    const options = { authenticate: (ctx) => ctx.with({ locals: { user: "ann" } }) };
    await rejection(drain((await connect(reach, sdk, { watch: run }, options)).watch()));
    expect(await outcomes()).toEqual([
      ["INTERNAL", "error", exception],
      ["INTERNAL", "error"],
    ]);
  });

  test("leaving a stream ends both spans, though the generator is stuck", async () => {
    for await (const _ of (await connect(reach, sdk, { watch: gated(1, () => 2).run })).watch()) break;
    expect(await outcomes()).toEqual(cancelled);
  });

  test("a deadline ends the spans of a stream that nobody reads", async () => {
    const client = await connect(reach, sdk, { watch: gated(1, () => 2).run });
    await client.watch({ timeoutMs: 500 })[Symbol.asyncIterator]().next();
    const [server, own] = await outcomes();
    expect(own).toEqual(["DEADLINE_EXCEEDED", "error"]);
    // The client hangs up at the same moment.
    expect(["DEADLINE_EXCEEDED", "CANCELLED"]).toContain(server[0]);
  });

  test("a download's spans end with its body", async () => {
    const { run, release } = gated(bytes("a"), () => bytes("b"));
    const download = async () => ({ body: run(), type: "text/csv", fileName: "a.csv" });
    const content = await (await connect(reach, sdk, { download })).download();
    expect(content).toEqual({ body: expect.any(ReadableStream), type: "text/csv", fileName: "a.csv" });
    await sleep(10);
    expect(sdk.spans()).toEqual([]);
    release();
    expect(await new Response(content.body).text()).toBe("ab");
    expect((await outcomes()).flat()).toEqual(["OK", "fine", "OK", "fine"]);
  });

  test.each([
    ["shorter", 5],
    ["longer", 1],
  ])("a download %s than its length is the server's error", async (word, length) => {
    const download = async () => ({ body: Readable.from([bytes("a"), bytes("b")]), length });
    const client = await connect(reach, sdk, { download });
    await rejection(client.download().then(({ body }) => drain(body)));
    const [server, own] = await outcomes();
    expect([server, own[1]]).toEqual([["INTERNAL", "error", expect.stringContaining(word)], "error"]);
  });

  test("cancelling a download ends both spans and closes its source", async () => {
    const body = new Readable({ read() {} });
    body.push("a");
    await (await (await connect(reach, sdk, { download: async () => ({ body }) })).download()).body.cancel();
    expect(await outcomes()).toEqual(cancelled);
    await vi.waitFor(() => expect(body.destroyed).toBe(true));
  });
});

test("a redirect is still one", async () => {
  const { url } = await listenRaw((_, response) => response.end("moved"));
  const client = await connect(targets["a socket"], sdk, { download: async () => redirect(url) });
  expect(await new Response((await client.download()).body).text()).toBe("moved");
  expect((await outcomes()).flat()).toEqual(["OK", "fine", "OK", "fine"]);
});
