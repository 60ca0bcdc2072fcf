import { beforeAll, describe, expect, test } from "vitest";
import { createGateway, fail, redirect } from "../../dist/entries/index.js";
import { buildApi, echoHandler, listen } from "../support/service.js";
import { definition, jsHeaders, send } from "./peer.js";

// The requests are written here in the forms that Frodo's and Abide's clients give them. Neither program is run.

let api;
beforeAll(async () => {
  api = await buildApi(definition);
});

async function start(methods = {}, options = {}) {
  const peer = echoHandler({ Add: async ({ A, B }) => ({ Result: A + B }), ...methods });
  const services = [api.bindPeerService(peer), api.bindOtherService(echoHandler())];
  return (await listen(createGateway({ services, ...options }))).url;
}

const clients = {
  "Frodo's Go client": { "X-RPC-Values": "null" },
  "Abide's Go client": { "X-RPC-Metadata": "" },
  "their JavaScript clients": jsHeaders,
};

describe.each(Object.entries(clients))("with the headers of %s", (_, headers) => {
  test.each([
    ["POST /PeerService.Add", '{"A":5,"B":2}\n', { Result: 7 }],
    ["POST /v2/OtherService.Ping", '{"S":"\\u003cé\\u003e"}\n', { S: "<é>" }],
    ["PUT /colon/7", '{"User":{"ID":"7","Name":"Ann"}}', { User: { ID: "7", Name: "Ann" } }],
    ["PUT /brace/a%2Fb", '{"User":{"ID":"a/b"}}', { User: { ID: "a/b" } }],
    ["POST /PeerService.Empty", "{}\n", {}],
    ["GET /find?", undefined, {}],
    ["GET /find/7?N=7&S=x", undefined, { N: 7, S: "x" }],
    ["DELETE /find/x?S=x", undefined, { S: "x" }],
    ["POST /PeerService.Echo", "null\n", {}],
    ["POST /PeerService.Echo", '{"S":null,"At":null,"T":null,"U":null,"M":null}', {}],
    ["POST /PeerService.Echo", '{"At":"0001-01-01T00:00:00Z","Big":7}', { At: "0001-01-01T00:00:00.000Z", Big: "7" }],
    ["POST /PeerService.PostNils", '{"T":null,"M":null,"P":null,"Maybe":null}', { T: [], M: {}, P: null }],
  ])("%s %s", async (line, body, expected) => {
    const reply = await send(await start(), line, headers, body);
    expect([reply.status, reply.headers["content-type"], reply.json()]).toEqual([200, "application/json", expected]);
  });

  test("a failure has Frodo's body", async () => {
    const url = await start({ Echo: () => Promise.reject(fail.notFound("x")) });
    const { status, headers: got, text } = await send(url, "POST /PeerService.Echo", headers, "{}");
    expect([status, got["content-type"], text]).toEqual([404, "application/json", '{"status":404,"message":"x"}']);
  });
});

describe("a query", () => {
  const at = { At: "2030-01-31T09:00:00.123Z" };
  const nils = { T: [], M: {}, P: null };

  test.each([
    ["dotted keys", "find?U.ID=7&U.Age=3", { U: { ID: "7", Age: 3 } }],
    ["an object as JSON", "find?U=%7B%22ID%22%3A%227%22%7D", { U: { ID: "7" } }],
    ["an array as JSON", "find?T=%5B%22x%22%2C%22y%22%5D", { T: ["x", "y"] }],
    ["an array by index", "find?T.0=x&T.1=y&T.length=2", { T: ["x", "y"] }],
    ["an empty array by index", "find?T.length=0", { T: [] }],
    ["objects by index", "find?Rows.0.SKU=a&Rows.length=1", { Rows: [{ SKU: "a" }] }],
    ["repeated keys", "find?T=x&T=y", { T: ["x", "y"] }],
    ["a map by key", "find?M.a=1&M.length=2", { M: { a: 1, length: 2 } }],
    ["numbers as Go prints a slice", "find?I=%5B1+-2%5D", { I: [1, -2] }],
    ["booleans as Go prints a slice", "find?Flags=%5Btrue+false%5D", { Flags: [true, false] }],
    ["strings as Go prints a slice, which stay one", "find?T=%5Bx+y%5D", { T: ["[x y]"] }],
    ["a time in quotes", "find?At=%222030-01-31T09%3A00%3A00.123Z%22", at],
    ["a time in RFC 3339", "find?At=2030-01-31T11%3A00%3A00.123456789%2B02%3A00", at],
    ["a float from Abide", "find?N=1.500000", { N: 1.5 }],
    ["a float from Frodo", "find?N=1e%2B21", { N: 1e21 }],
    ["empty values for optional fields", "find?N=&B=&At=&T=&U=&M=&S=", { S: "" }],
    ["empty values for required fields", "nils?T=&M=&P=&Maybe=", nils],
    ["nil values left out", "nils?", nils],
  ])("with %s", async (_, path, expected) => {
    expect((await send(await start(), `GET /${path}`, jsHeaders)).json()).toEqual(expected);
  });

  test("that says nothing fills in no number, tuple, union or object", async () => {
    const { details } = (await send(await start(), "GET /needs?")).json();
    expect(details.map(({ path }) => path)).toEqual(["N", "Pair", "Either", "U"]);
  });
});

describe("the context", () => {
  const abide = '{"Authorization":"a","TraceID":"t","Values":{"Foo":{"value":"Bar"}}}';
  const none = { authorization: undefined, traceId: expect.any(String), metadata: {} };

  test.each([
    [{ Authorization: "" }, {}],
    [{ Authorization: "Token 1" }, { authorization: "Token 1" }],
    [{ "X-RPC-Values": "null" }, {}],
    [{ "X-RPC-Values": '{"Foo":{"value":"Bar"}}' }, { metadata: { Foo: "Bar" } }],
    [{ "X-RPC-Values": '{"名":{"value":["é😀",null]}}' }, { metadata: { 名: ["é😀", null] } }],
    [{ "X-RPC-Metadata": "" }, {}],
    [{ "X-RPC-Metadata": "{}" }, {}],
    [{ "X-RPC-Metadata": '{"Authorization":"","TraceID":"","Values":null}' }, {}],
    [
      { "X-RPC-Metadata": '{"Values":{"名":{"value":"é😀"},"N":{"value":null}}}' },
      { metadata: { 名: "é😀", N: null } },
    ],
    [{ "X-RPC-Metadata": abide }, { authorization: "a", traceId: "t", metadata: { Foo: "Bar" } }],
    [{ "X-RPC-Metadata": '{"Authorization":"a"}', Authorization: "real" }, { authorization: "real" }],
    [{ "X-RPC-Metadata": '{"Authorization":"a"}', Authorization: "" }, { authorization: "a" }],
  ])("from %j", async (headers, expected) => {
    let seen;
    const Find = async (request, { authorization, traceId, metadata }) => {
      seen = { authorization, traceId, metadata };
      return request;
    };
    await send(await start({ Find }), "GET /find", headers);
    expect(seen).toEqual({ ...none, ...expected });
  });
});

describe("a download", () => {
  const download = async (content, headers = {}) =>
    send(await start({ Download: async () => content }), "GET /download?", { ...jsHeaders, ...headers });

  // Their clients take all that follows `filename=` for the name, so it has to come last.
  test.each([
    [undefined, "inline"],
    ["a b.csv", 'attachment; filename="a b.csv"'],
    ["größe.csv", `attachment; filename*=UTF-8''gr%C3%B6%C3%9Fe.csv; filename="gr__e.csv"`],
  ])("named %s has Content-Disposition: %s", async (fileName, expected) => {
    const { headers, text } = await download({ body: "a,b", type: "text/csv", fileName });
    expect([headers["content-disposition"], headers["content-type"], text]).toEqual([expected, "text/csv", "a,b"]);
  });

  test("has a range with an inclusive end", async () => {
    const { status, headers, text } = await download({ body: "0123456789" }, { Range: "bytes=2-4" });
    expect([status, headers["content-range"], text]).toEqual([206, "bytes 2-4/10", "234"]);
  });

  test("can be a plain redirect", async () => {
    const { status, headers } = await download(redirect("/elsewhere"));
    expect([status, headers.location]).toEqual([307, "/elsewhere"]);
  });
});

describe("unlike their gateways, ours", () => {
  test.each([
    ["GET /find?N=x", undefined, "N"],
    ["GET /find/x", undefined, "N"],
    ["GET /find?I=%5B1+x%5D", undefined, "I[1]"],
    ["GET /find?M=map%5Ba%3A1%5D", undefined, "M"],
    ["POST /PeerService.Add", '{"A":"5","B":2}', "A"],
    ["POST /PeerService.Add", '{"A":5}', "B"],
    ["POST /PeerService.Add", '{"A":', ""],
    ["POST /PeerService.Echo", '{"Big":9007199254740993}', "Big"],
  ])("answers %s %s with a 400", async (line, body, path) => {
    const reply = await send(await start(), line, {}, body);
    expect([reply.status, reply.json()]).toMatchObject([400, { details: [{ path }] }]);
  });

  test.each([
    ["GET /find?N=-2.5", { N: -2.5 }],
    ["GET /find/-2", { N: -2 }],
    ["GET /find?S=x%22%2C%22B%22%3Atrue%2C%22S%22%3A%22%5C", { S: 'x","B":true,"S":"\\' }],
    ["DELETE /find/%22x%22%0A", { S: '"x"\n' }],
  ])("reads %s as it is meant", async (line, expected) => {
    expect((await send(await start(), line)).json()).toEqual(expected);
  });

  test("runs its middleware for every service", async () => {
    const seen = [];
    const record = (request, ctx, next) => {
      seen.push(ctx.route.service);
      return next(request, ctx);
    };
    const url = await start({}, { middleware: [record] });
    for (const path of ["/PeerService.Echo", "/v2/OtherService.Ping"]) await send(url, `POST ${path}`, {}, '{"S":""}');
    expect(seen).toEqual(["PeerService", "OtherService"]);
  });

  test("keeps the text of a crash from the caller", async () => {
    const errors = [];
    const url = await start({ Find: () => Promise.reject(new Error("secret")) }, { onError: (e) => errors.push(e) });
    const { status, text } = await send(url, "GET /find");
    expect([status, text, errors]).toMatchObject([500, expect.not.stringContaining("secret"), [{ message: "secret" }]]);
  });

  test("limits the size of a body and of metadata", async () => {
    const url = await start({}, { limits: { messageBytes: 100, metadataBytes: 100 } });
    const large = JSON.stringify({ S: { value: "x".repeat(100) } });
    expect((await send(url, "POST /PeerService.Echo", {}, large)).status).toBe(413);
    for (const name of ["X-RPC-Values", "X-RPC-Metadata"])
      expect((await send(url, "GET /find", { [name]: large })).status).toBe(431);
  });
});
