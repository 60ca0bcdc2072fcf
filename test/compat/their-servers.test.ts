import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler, listen, listenRaw, rejection } from "../support/service.js";
import { definition, send } from "./peer.js";

// The replies are written here in the forms that Frodo's and Abide's servers give them. Neither program is run.

let api;
beforeAll(async () => {
  api = await buildApi(definition);
});

/** A server with one reply for everything, which keeps the last request in `seen`. */
async function answering(body = "{}\n", status = 200, headers = { "Content-Type": "application/json" }) {
  const seen = {};
  const { url } = await listenRaw(async (request, response) => {
    Object.assign(seen, { line: `${request.method} ${request.url}`, headers: request.headers });
    seen.body = await text(request);
    response.writeHead(status, headers).end(body);
  });
  return { url, seen, client: new api.PeerServiceClient(url) };
}

describe("a request", () => {
  test.each([
    ["Add", { A: 5, B: 2 }, "POST /PeerService.Add", '{"A":5,"B":2}'],
    ["Colon", { User: { ID: "7" } }, "PUT /colon/7", '{"User":{"ID":"7"}}'],
    ["Brace", { User: { ID: "a/b" } }, "PUT /brace/a%2Fb", '{"User":{"ID":"a/b"}}'],
    ["Echo", { Big: 7n }, "POST /PeerService.Echo", '{"Big":"7"}'],
    ["FindAt", { N: 7, S: "1", B: false }, "GET /find/7?S=1&B=false", ""],
    ["Find", { U: { ID: "7", Age: 3 } }, "GET /find?U.ID=7&U.Age=3", ""],
    ["Find", { At: new Date("2030-01-31T09:00Z") }, "GET /find?At=2030-01-31T09%3A00%3A00.000Z", ""],
    ["Find", { N: undefined }, "GET /find", ""],
    ["Remove", { S: "x y" }, "DELETE /find/x%20y", ""],
  ])("%s(%o) is %s", async (method, request, line, body) => {
    const { client, seen } = await answering('{"Result":7,"User":{"ID":"7"}}\n');
    await client[method](request);
    expect(seen).toMatchObject({ line, body });
  });

  test("goes under the service's prefix", async () => {
    const { url, seen } = await answering('{"S":""}\n');
    await new api.OtherServiceClient(url).Ping({ S: "" });
    expect(seen.line).toBe("POST /v2/OtherService.Ping");
  });
});

// Their servers cut a value out of its entry by position, so the very bytes count.
describe("metadata", () => {
  const metadata = { Foo: "Bar", 名: { list: [1, "é"] } };
  const values = '{"Foo":{"value":"Bar"},"\\u540d":{"value":{"list":[1,"\\u00e9"]}}}';
  const abide = `{"Authorization":"a","TraceID":"t","Values":${values}}`;
  const sent = ({ headers }) => [headers.authorization, headers["x-rpc-values"], headers["x-rpc-metadata"]];

  test.each([
    [undefined, { authorization: "a", metadata }, ["a", values, undefined]],
    ["frodo", {}, [undefined, undefined, undefined]],
    ["abide", { authorization: "a", metadata }, ["a", undefined, abide]],
    ["abide", {}, [undefined, undefined, '{"TraceID":"t","Values":{}}']],
  ])("in the dialect %s, for %j", async (dialect, options, expected) => {
    const { url, seen } = await answering();
    await new api.PeerServiceClient(url, { dialect }).Find({}, { traceId: "t", ...options });
    expect(sent(seen)).toEqual(expected);
  });

  test.each([
    ["abide", { Authorization: "a", "X-Request-ID": "t", "X-RPC-Values": values }, ["a", undefined, abide]],
    ["frodo", { "X-RPC-Metadata": abide }, ["a", values, undefined]],
  ])("that a handler never read is passed on whole, to %s from the other", async (dialect, headers, expected) => {
    const { url, seen } = await answering();
    const next = new api.PeerServiceClient(url, { dialect });
    const handler = echoHandler({ Find: (request, ctx) => next.Find(request, ctx) });
    await send((await listen(createGateway({ services: [api.bindPeerService(handler)] }))).url, "GET /find", headers);
    expect(sent(seen)).toEqual(expected);
  });
});

describe("a reply", () => {
  test.each([
    ["PostNils", '{"T":null,"M":null,"P":null,"Maybe":null}\n', { T: [], M: {}, P: null }],
    ["Echo", '{"S":"\\u003cé\\u003e","U":null,"Big":7}\n', { S: "<é>", Big: 7n }],
    ["Echo", '{"At":"2030-01-31T11:00:00.123456789+02:00"}\n', { At: new Date("2030-01-31T09:00:00.123Z") }],
    ["Echo", '{"At":"0001-01-01T00:00:00Z"}\n', { At: new Date("0001-01-01T00:00:00Z") }],
  ])("to %s of %s", async (method, body, expected) => {
    const { client } = await answering(body);
    expect(await client[method]({ T: [], M: {}, P: null })).toEqual(expected);
  });

  test.each([
    ['{"status":404,"message":"x"}\n', "application/json"],
    ['{"Status":404,"Message":"x"}\n', "application/json"],
    ['{"error":"x"}', "application/json"],
    ['"x"\n', "application/json"],
    ["x\n", "text/plain; charset=utf-8"],
  ])("of %j with a 404 is an RpcError", async (body, type) => {
    const { client } = await answering(body, 404, { "Content-Type": type });
    expect(await rejection(client.Echo({}))).toMatchObject({ name: "RpcError", status: 404, message: "x" });
  });

  test("that lacks a required field is a 502", async () => {
    const { client } = await answering("{}\n");
    expect((await rejection(client.Add({ A: 0, B: 0 }))).status).toBe(502);
  });
});

describe("a download", () => {
  const range = { start: 2, end: 4, size: 10 };

  test.each([
    [{ "Content-Disposition": "inline" }, {}],
    [{ "Content-Disposition": 'attachment; filename="a \\"b\\".csv"' }, { fileName: 'a "b".csv' }],
    [
      { "Content-Disposition": Buffer.from('attachment; filename="größe.csv"').toString("latin1") },
      { fileName: "größe.csv" },
    ],
    [{ "Content-Range": "bytes 2-5/10" }, { range }],
    [{ "Content-Range": "bytes 2-4/10" }, { range }],
  ])("with %j", async (headers, expected) => {
    const { client } = await answering(Buffer.from("234"), 200, {
      "Content-Length": 3,
      "Content-Type": "text/csv",
      ...headers,
    });
    const { body, ...rest } = await client.Download({});
    expect([await text(body), rest]).toEqual(["234", { type: "text/csv", length: 3, ...expected }]);
  });
});
