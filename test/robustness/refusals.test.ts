import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { run } from "../support/run.js";
import { rejection } from "../support/service.js";
import { requireTool } from "../support/tools.js";
import { buildRich, expectHealthy, MiB, startRich } from "./server.js";

let api;
beforeAll(async () => {
  api = await buildRich();
});

const refusal = (status, limit) => ({ status, message: expect.stringContaining(`(limits.${limit})`) });
const part = (more, content) => `--B\r\nContent-Disposition: form-data; ${more}\r\n\r\n${content}\r\n`;
const multipart = { "content-type": "multipart/form-data; boundary=B" };
const form = { "content-type": "application/x-www-form-urlencoded" };
const metadata = (value) => ({ "x-rpc-values": `{"a":{"value":${value}}}` });
const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
const take = "/RichService.take";
const attach = "/RichService.attach";

/** 32 MiB is more than the sockets' buffers hold, so the caller is still sending when the refusal comes. */
const large = (mebibytes = 32) => Buffer.alloc(mebibytes * MiB, " ");
const bomb = () => Buffer.concat(Array(1024).fill(gzipSync(large(1))));

const cases = [
  { name: "a declared size", body: large, expected: refusal(413, "messageBytes") },
  { name: "a chunked size", body: large, chunked: true, expected: refusal(413, "messageBytes") },
  {
    name: "1 GiB in gzip",
    body: bomb,
    headers: { "content-encoding": "gzip" },
    expected: refusal(413, "messageBytes"),
  },
  {
    name: "a declared multipart size",
    path: attach,
    body: () => large(96),
    headers: multipart,
    expected: refusal(413, "multipartBytes"),
  },
  {
    name: "a chunked multipart size",
    path: attach,
    body: () => large(96),
    chunked: true,
    headers: multipart,
    expected: refusal(413, "multipartBytes"),
  },
  {
    name: "1 GiB of multipart in gzip",
    path: attach,
    body: bomb,
    headers: { ...multipart, "content-encoding": "gzip" },
    expected: refusal(413, "multipartBytes"),
  },
  {
    name: "a large text part",
    path: attach,
    body: () => `${part("name=id", large(5))}--B--`,
    headers: multipart,
    expected: refusal(413, "messageBytes"),
  },
  {
    name: "a flood of files",
    path: attach,
    body: () => `${part("name=files; filename=a", "").repeat(200_000)}--B--`,
    headers: multipart,
    expected: refusal(413, "messageBytes"),
  },
  { name: "nesting in a body", body: () => "[".repeat(4 * MiB), expected: refusal(400, "depth") },
  {
    name: "nesting in a query",
    path: `${take}?anything${".a".repeat(100)}=1`,
    body: () => "{}",
    expected: refusal(400, "depth"),
  },
  {
    name: "nesting in a form key",
    body: () => `anything${".a".repeat(MiB)}=1`,
    headers: form,
    expected: refusal(400, "depth"),
  },
  {
    name: "nesting in a form key and its value together",
    body: () => `anything${".a".repeat(50)}=${nested(50)}`,
    headers: form,
    expected: refusal(400, "depth"),
  },
  {
    name: "nesting in a part",
    path: attach,
    body: () => `${part("name=anything", nested(MiB))}--B--`,
    headers: multipart,
    expected: refusal(400, "depth"),
  },
  { name: "nesting in metadata", body: large, headers: metadata(nested(99)), expected: refusal(400, "depth") },
  {
    name: "the size of metadata",
    body: large,
    headers: metadata(`"${"x".repeat(8192)}"`),
    expected: refusal(431, "metadataBytes"),
  },
];

async function byFetch(url, { body, headers, chunked }) {
  const init = { method: "POST", headers, body: chunked ? new Blob([body]).stream() : body, duplex: "half" };
  return (await fetch(url, init)).json();
}

async function byCurl(url, { body, headers, chunked, flags = [] }) {
  api.project.write({ "body.bin": body });
  // With no Expect, curl sends the body without waiting for an answer.
  const all = { expect: "", ...headers, ...(chunked && { "transfer-encoding": "chunked" }) };
  const options = Object.entries(all).flatMap(([name, value]) => ["-H", `${name}:${value}`]);
  const args = ["-sS", "--noproxy", "*", ...flags, ...options, "--data-binary", "@body.bin", url];
  const { stdout, stderr } = await run("curl", args, { cwd: api.project.root });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

const hasCurl = requireTool("curl", "apt-get install curl");

describe("a server with a 256 MiB heap refuses what is past a limit, and lives on", () => {
  const refusesAll = (send) => async () => {
    const { url, client } = await startRich(api);
    for (const { name, path = take, body, expected, ...rest } of cases) {
      expect(await send(url + path, { ...rest, body: body() }), name).toMatchObject(expected);
    }
    await expectHealthy(client);
  };
  test("fetch reads each refusal", refusesAll(byFetch));
  test.runIf(hasCurl)("curl reads each refusal", refusesAll(byCurl));

  test("the generated client reads each refusal", async () => {
    const { client } = await startRich(api);
    const id = large().toString();
    const anything = JSON.parse(nested(100));
    const calls = [
      [() => client.take({ id }), refusal(413, "messageBytes")],
      [() => client.attach({ file: new File([large(96)], "a") }), refusal(413, "multipartBytes")],
      [() => client.take({ anything }), refusal(400, "depth")],
      [() => client.find({ id: "a", anything }), refusal(400, "depth")],
      [() => client.attach({ anything }), refusal(400, "depth")],
      [() => client.take({ id }, { metadata: { anything } }), refusal(400, "depth")],
      [() => client.take({ id }, { metadata: { a: "x".repeat(8192) } }), refusal(431, "metadataBytes")],
    ];
    for (const [call, expected] of calls) expect(await rejection(call()), String(call)).toMatchObject(expected);
    await expectHealthy(client);
  });

  test("callers that are too slow read a 408", async () => {
    const { url, client } = await startRich(api, { receiveMs: 200 });
    const stalled = () => new ReadableStream({ start: (controller) => controller.enqueue(Uint8Array.of(32)) });
    const late = refusal(408, "receiveMs");
    for (const path of [take, "/upload"]) {
      expect(await (await fetch(url + path, { method: "POST", body: stalled(), duplex: "half" })).json()).toEqual(late);
    }
    expect(await rejection(client.upload({ content: { body: stalled() } }))).toMatchObject(late);
    if (hasCurl) expect(await byCurl(url + take, { body: large(3), flags: ["--limit-rate", "200K"] })).toEqual(late);
    await expectHealthy(client);
  });
});
