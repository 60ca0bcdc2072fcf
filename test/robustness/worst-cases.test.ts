import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { buildRich, expectHealthy, MiB, startRich } from "./server.js";
import { fill, worstCases } from "./worst-cases.js";

let api;
beforeAll(async () => {
  api = await buildRich();
});

async function post(url, body, headers) {
  const reply = await fetch(url, { method: "POST", body, headers });
  return { status: reply.status, text: await reply.text() };
}

describe("a server with a 256 MiB heap lives through the costliest requests within its limits", () => {
  test.for(Object.entries(worstCases))("%s", async ([, { type, body, fits = 4, status = 204 }]) => {
    const { url, client } = await startRich(api);
    const send = (mebibytes) => post(`${url}/RichService.take`, body(mebibytes * MiB), { "content-type": type });
    if (fits < 4)
      expect(await send(4)).toEqual({ status: 413, text: expect.stringContaining("too many small values") });
    expect((await send(fits)).status).toBe(status);
    await expectHealthy(client);
  });

  test("a result under 48 unions is written", async () => {
    const { url } = await startRich(api);
    const body = `{"loose":${'{"next":['.repeat(48)}{"right":"${"x".repeat(3.9 * MiB)}"}${"]}".repeat(48)}}`;
    expect((await post(`${url}/RichService.echo`, body)).text === body).toBe(true);
  });

  test("a higher limit on size allows more small values", async () => {
    const { url } = await startRich(api, { messageBytes: 8 * MiB });
    const body = worstCases["empty objects as unknown"].body(2 * MiB);
    expect((await post(`${url}/RichService.take`, body)).status).toBe(204);
  });

  test("multipart parts", async () => {
    const { url, client } = await startRich(api);
    const send = (body) =>
      post(`${url}/RichService.attach`, body, { "content-type": "multipart/form-data; boundary=B" });
    const part = (more, content) => `--B\r\nContent-Disposition:;${more}\r\n\r\n${content}\r\n`;
    expect((await send(fill(4 * MiB - 8, "", () => part("name=tags", ""), "", "--B--"))).text).toBe("0");
    expect((await send(`${part("name=files;filename=a", "x").repeat(13_000)}--B--`)).text).toBe("13000");
    expect((await send(`${part("name=file", "\r\n-".repeat(21 * MiB))}--B--`)).text).toBe(String(63 * MiB));
    await expectHealthy(client);
  });

  test("empty gzip members", async () => {
    const { url } = await startRich(api);
    const body = Buffer.concat([Buffer.alloc(4_000_000, gzipSync("")), gzipSync('{"id":"a"}')]);
    const { status } = await post(`${url}/RichService.take`, body, { "content-encoding": "gzip" });
    // Newer versions of Node take only one member.
    expect([204, 400]).toContain(status);
  });

  test("one-byte chunks", async () => {
    const { url, client } = await startRich(api);
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    socket.write(
      "POST /RichService.take HTTP/1.1\r\nHost: a\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n",
    );
    socket.write(`${"1\r\n \r\n".repeat(MiB / 2)}2\r\n{}\r\n0\r\n\r\n`);
    expect(await text(socket)).toMatch(/^HTTP\/1.1 204/);
    await expectHealthy(client);
  });
});
