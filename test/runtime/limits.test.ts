import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { hosts } from "../support/service.js";
import { buildHop } from "./hop.js";

let hop;
beforeAll(async () => {
  hop = await buildHop();
});

describe.each(Object.entries(hosts))("through %s", (_, host) => {
  const post = async (limits, body, headers = {}) => {
    const send = await host(hop.gateway(async () => "fine", { limits }));
    return (await send("/HopService.call", { method: "POST", body, headers, duplex: "half" })).json();
  };
  const refusal = (status, limit) =>
    expect.objectContaining({ status, message: expect.stringContaining(`(limits.${limit})`) });
  const sized = (bytes) => `{"data":"${"x".repeat(bytes - 11)}"}`;
  const nested = (levels) => `{"data":${"[".repeat(levels - 1)}${"]".repeat(levels - 1)}}`;

  test("a message may have 4 MiB, whether or not its length is declared", async () => {
    expect(await post({}, sized(4 * 2 ** 20))).toBe("fine");
    expect(await post({}, sized(4 * 2 ** 20 + 1))).toEqual(refusal(413, "messageBytes"));
    expect(await post({}, new Blob([sized(5 * 2 ** 20)]).stream())).toEqual(refusal(413, "messageBytes"));
  });

  test("the size counts after decompression too", async () => {
    const gzip = { "content-encoding": "gzip" };
    expect(await post({}, gzipSync(sized(1000)), gzip)).toBe("fine");
    expect(await post({}, gzipSync(sized(5 * 2 ** 20)), gzip)).toEqual(refusal(413, "messageBytes"));
    expect(await post({}, "{}", gzip)).toMatchObject({ status: 400 });
    expect(await post({}, "{}", { "content-encoding": "lzma" })).toMatchObject({ status: 415 });
  });

  test("a message may nest 100 levels, and brackets in strings do not count", async () => {
    expect(await post({}, nested(100))).toBe("fine");
    expect(await post({}, nested(101))).toEqual(refusal(400, "depth"));
    expect(await post({}, "[".repeat(2 ** 21))).toEqual(refusal(400, "depth"));
    expect(await post({}, JSON.stringify({ data: `\\"${"[{".repeat(200)}` }))).toBe("fine");
  });

  test("a query and metadata nest no deeper", async () => {
    const send = await host(hop.gateway(async () => "fine", { limits: { depth: 5 } }));
    for (const query of ["data.a.b.c.d.e=1", "data=[[[[[[1]]]]]]"]) {
      expect(await (await send(`/read?${query}`)).json()).toEqual(refusal(400, "depth"));
    }
    expect(await post({ depth: 3 }, "{}", { "x-rpc-values": '{"a":{"value":[[1]]}}' })).toEqual(refusal(400, "depth"));
  });

  test("metadata may have 8 KiB", async () => {
    const headers = (bytes) => ({ "x-rpc-values": `{"a":{"value":"${"x".repeat(bytes - 18)}"}}` });
    expect(await post({}, "{}", headers(8192))).toBe("fine");
    expect(await post({}, "{}", headers(8193))).toEqual(refusal(431, "metadataBytes"));
  });

  test("a message that stalls is a 408", async () => {
    let end;
    const body = new ReadableStream({
      start(controller) {
        controller.enqueue(new Uint8Array([123]));
        end = () => controller.close();
      },
    });
    expect(await post({ receiveMs: 50 }, body)).toEqual(refusal(408, "receiveMs"));
    end();
  });
});

test.each([{ messageSize: 1 }, { depth: 0 }, { depth: Number.NaN }, { messageBytes: "1mb" }])(
  "the limits %o do not start",
  (limits) => {
    expect(() => hop.gateway(async () => 1, { limits })).toThrow(/^limits\./);
  },
);
