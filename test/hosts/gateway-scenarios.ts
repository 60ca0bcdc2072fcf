import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

const bytes = new Uint8Array(300_000).fill(200);
const file = { type: "image/png", length: 300_000, sum: 60_000_000 };

/** Declares the tests of the app's gateway on one host, which is called by plain HTTP at `origin()`. */
export function gatewayScenarios(origin: () => string) {
  const send = (path, init?) => fetch(origin() + path, init);
  const add = (body, headers = {}) => send("/DepotService.add", { method: "POST", body, headers, duplex: "half" });
  const answer = async (sending) => {
    const response = await sending;
    return [response.status, await response.json()];
  };

  test("a JSON call", async () => {
    const response = await add('{"a":5,"b":2}');
    expect(response.headers.get("content-type")).toBe("application/json");
    expect(await answer(response)).toEqual([200, { sum: 7 }]);
  });

  test("a REST route, with HEAD and a wrong verb", async () => {
    const path = "/items/a%2Fb%20%C3%BC?tags=x&tags=y%26z";
    expect(await answer(send(path))).toEqual([200, { id: "a/b ü", tags: ["x", "y&z"] }]);
    const head = await send(path, { method: "HEAD" });
    expect([head.status, await head.text()]).toEqual([200, ""]);
    const wrong = await send(path, { method: "DELETE" });
    expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, expect.stringContaining("GET")]);
  });

  test("a validation error", async () => {
    expect(await answer(add('{"a":5,"b":"2"}'))).toMatchObject([400, { details: [{ path: "b" }] }]);
  });

  test.each([
    ["of a stated length", (text) => add(text)],
    ["in chunks", (text) => add(new Blob([text]).stream())],
    ["once inflated", (text) => add(gzipSync(text), { "content-encoding": "gzip" })],
  ])("a body past the limit, %s", async (_, post) => {
    const refusal = [413, { status: 413, message: expect.stringContaining("limits.messageBytes") }];
    expect(await answer(post(`{"a":5,"b":2}${" ".repeat(20_000)}`))).toEqual(refusal);
  });

  test("a gzip request, whole and broken", async () => {
    const headers = { "content-encoding": "gzip" };
    const body = gzipSync('{"a":5,"b":2}');
    expect(await answer(add(body, headers))).toEqual([200, { sum: 7 }]);
    expect(await answer(add(body.subarray(0, 15), headers))).toMatchObject([400, { status: 400 }]);
  });

  test("credentials, metadata and the trace id", async () => {
    const headers = { authorization: "Bearer a", "x-request-id": "t-1", "x-rpc-values": '{"n":{"value":[1]}}' };
    const response = await send("/DepotService.whoAmI", { method: "POST", headers });
    expect(response.headers.get("x-request-id")).toBe("t-1");
    expect(await response.json()).toEqual({ authorization: "Bearer a", traceId: "t-1", metadata: { n: [1] } });
  });

  test("the signal of a call that was answered does not fire", async () => {
    for (let i = 0; i < 3; i++) {
      expect(await answer(send("/DepotService.signalFired", { method: "POST" }))).toEqual([200, false]);
    }
  });

  test("a download, whole and by range", async () => {
    const whole = await send("/report", { headers: { "accept-encoding": "identity" } });
    expect(Object.fromEntries(whole.headers)).toMatchObject({
      "content-type": "text/csv",
      "content-length": "10",
      "content-disposition": expect.stringContaining("filename*=UTF-8''r%C3%A9sum%C3%A9%201.csv"),
    });
    expect(await whole.text()).toBe("0123456789");
    const part = await send("/report", { headers: { range: "bytes=2-4" } });
    expect([part.status, part.headers.get("content-range"), await part.text()]).toEqual([206, "bytes 2-4/10", "234"]);
    const beyond = await send("/report", { headers: { range: "bytes=10-" } });
    expect([beyond.status, beyond.headers.get("content-range")]).toEqual([416, "bytes */10"]);
  });

  test("an upload in chunks, larger than a message may be", async () => {
    const init = { method: "PUT", headers: { "content-type": "image/png" }, duplex: "half" };
    const sending = send("/files/a.png", { ...init, body: new Blob([bytes]).stream() });
    expect(await answer(sending)).toEqual([200, { name: "a.png", ...file }]);
  });

  test("a multipart form", async () => {
    const body = new FormData();
    body.set("note", "hé");
    body.set("file", new Blob([bytes], { type: "image/png" }), "ü.png");
    const sending = send("/DepotService.attach", { method: "POST", body });
    expect(await answer(sending)).toEqual([200, { note: "hé", name: "ü.png", ...file }]);
  });

  test("a redirect", async () => {
    const response = await send("/moved?to=/report", { redirect: "manual" });
    expect([response.status, response.headers.get("location")]).toEqual([307, "/report"]);
  });

  test("server-sent events arrive as they are made, and a disconnect ends the generator", async () => {
    const ended = async () => (await send("/ended")).json();
    const leave = new AbortController();
    const response = await send("/count/left?last=1000000000", { signal: leave.signal });
    expect(response.headers.get("content-type")).toMatch(/^text\/event-stream/);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = ""; !text.includes('data: {"n":2}\n\n'); ) {
      const { done, value } = await reader.read();
      expect(done).toBe(false);
      text += value;
    }
    expect(await ended()).toEqual([]);
    leave.abort();
    await expect.poll(ended, { timeout: 10_000 }).toEqual(["left"]);
  });
}
