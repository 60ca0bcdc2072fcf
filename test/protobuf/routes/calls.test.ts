import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../../dist/entries/index.js";
import { createProject } from "../../support/project.js";
import { requireProtobufTools } from "../../support/protobuf-tools.js";
import { listen, listenRaw, rejection, targets } from "../../support/service.js";
import { include, library } from "./library.js";

describe.runIf(requireProtobufTools())("google.api.http", () => {
  let gateway;
  let Client;
  let Note;

  beforeAll(async () => {
    const project = createProject({ "library.proto": library });
    await project.generate("library.proto", ...include);
    await project.compile();
    const load = (kind) => project.import(`gen/library.gen.${kind}.js`);
    const [types, served, client] = await Promise.all(["types", "gateway", "client"].map(load));
    const watch = async function* (note) {
      yield note;
      yield { ...note, tags: [] };
    };
    const handler = new Proxy(
      { watch },
      { get: (own, name) => own[name] ?? (async (note) => ({ ...note, servedBy: name })) },
    );
    gateway = createGateway({ services: [served.bindLibrary(handler)] });
    [Client, Note] = [client.LibraryClient, types.Note];
  });

  const send = async (line, body) => {
    const [method, path] = line.split(" ");
    return fetch((await listen(gateway)).url + path, { method, body: JSON.stringify(body) });
  };

  test.each([
    ["GET /v1/shelves/a%20b", undefined, { name: "shelves/a b", servedBy: "getShelf" }],
    ["GET /v1/shelves/special", undefined, { servedBy: "getSpecial" }],
    ["GET /v1/shelves/a%2Fb/books/c%2f%252F", undefined, { name: "shelves/a%2Fb/books/c%2f%2F", servedBy: "getBook" }],
    ["GET /v1/shelves/a:b", undefined, { name: "shelves/a:b", servedBy: "getShelf" }],
    ["GET /v1/shelves/a%3Amove", undefined, { name: "shelves/a:move", servedBy: "getShelf" }],
    ["GET /v1/users/a%2Fb/items/c?user_id=x", undefined, { userId: "a/b", name: "c", servedBy: "find" }],
    [
      "GET /v1/shelves/1?page_size=2&tags=a&tags=b&book.page_count=3&kind=1&updateMask=a,bC&old_label=x&big=9007199254740993",
      undefined,
      {
        name: "shelves/1",
        pageSize: 2,
        tags: ["a", "b"],
        book: { pageCount: 3 },
        kind: "NOVEL",
        updateMask: "a,bC",
        label: "x",
        big: "9007199254740993",
        servedBy: "getShelf",
      },
    ],
    [
      "POST /v1/shelves/1:move?urgent=true",
      { name: "x", page_size: 2 },
      { name: "shelves/1", pageSize: 2, servedBy: "move" },
    ],
    ["POST /v1/shelves/1:move", undefined, { name: "shelves/1", servedBy: "move" }],
    [
      "PATCH /v1/shelves/1/books/2?urgent=true&book.pageCount=9",
      { name: "x", page_count: 3 },
      { book: { name: "shelves/1/books/2", pageCount: 3 }, urgent: true, servedBy: "update" },
    ],
    ["PUT /v1/tags/t", ["a"], { name: "t", tags: ["a"], servedBy: "tag" }],
    ["POST /v1/items/i:find", { book: { name: "b" } }, { name: "b" }],
    ["POST /v1/items/i:find", {}, null],
    ["GET /v1/tags?tags=a", undefined, ["a"]],
    ["GET /v1/tags", undefined, []],
    ["GET /v1/files", undefined, { servedBy: "getFile" }],
    ["GET /v1/files/a/b", undefined, { name: "a/b", servedBy: "getFile" }],
    ["GET /v1/files/a/b/meta", undefined, { name: "a/b", servedBy: "getMeta" }],
    ["DELETE /v1/zones/z/things/t", { name: "b" }, { name: "t", book: { name: "b" }, servedBy: "anywhere" }],
    [
      "GET /v1/typed/1/-2/true/NOVEL",
      undefined,
      { pageSize: 1, big: "-2", urgent: true, kind: "NOVEL", servedBy: "typed" },
    ],
    ["PURGE /v1/cache/c", { urgent: true }, { name: "c", urgent: true, servedBy: "purge" }],
    ["PUT /pages/p", { urgent: true }, { name: "p", servedBy: "page" }],
  ])("answers %s with %j", async (line, body, expected) => {
    const reply = await send(line, body);
    expect([reply.status, await reply.json()]).toEqual([200, expected]);
  });

  test.each([
    ["GET /v1/shelves/1:move", undefined, 405],
    ["GET /v1/shelves/1/books", undefined, 404],
    ["GET /v1/files/a//b", undefined, 404],
    ["GET /v1/files/%ff", undefined, 400],
    ["GET /v1/typed/x/1/true/NOVEL", undefined, 400],
    ["PATCH /v1/shelves/1/books/2", 5, 400],
    ["POST /v1/shelves/1:move", [], 400],
  ])("refuses %s with %j", async (line, body, status) => {
    expect((await send(line, body)).status).toBe(status);
  });

  test.each(Object.keys(targets))("the client's requests arrive whole by %s", async (way) => {
    const client = new Client(...(await targets[way](gateway)));
    const rest = {
      pageSize: 2,
      big: 2n ** 60n,
      kind: 1,
      tags: ["a&b", ""],
      oldLabel: "1 + 1",
      updateMask: { paths: ["page_count"] },
    };
    const calls = {
      getShelf: { name: "shelves/é :move?#%2F\n", book: { name: "true", pageCount: 0 }, ...rest },
      move: { name: "shelves/1", ...rest },
      update: { book: { name: "shelves/1/books/2", pageCount: 3 }, ...rest },
      tag: { name: "a/b", tags: ["x"] },
      find: { name: "n", userId: "u" },
      getFile: {},
      getMeta: { name: "a/b" },
      anywhere: { name: "t", book: { name: "b", pageCount: 0 } },
      typed: {},
      purge: { name: "c", ...rest },
      page: { name: "p", book: { name: "", pageCount: 0 } },
    };
    for (const [servedBy, fields] of Object.entries(calls)) {
      expect(await client[servedBy](Note.create(fields))).toEqual(Note.create({ ...fields, servedBy }));
    }
    const [book, tags] = [{ name: "b", pageCount: 0 }, ["a"]];
    expect(await client.find(Note.create({ name: "n", book }))).toEqual(Note.create({ book }));
    expect(await client.find(Note.create({ name: "n" }))).toEqual(Note.create());
    expect(await client.tags(Note.create({ tags }))).toEqual(Note.create({ tags }));
    expect(await client.probe(Note.create({ name: "p" }))).toEqual(Note.create());
    const items = [];
    for await (const item of client.watch(Note.create({ tags }))) items.push(item.tags);
    expect(items).toEqual([tags, []]);
  });

  test("the client writes URLs as the rules say, and sends nothing that would go astray", async () => {
    const seen = [];
    const { url } = await listenRaw((request, response) => {
      seen.push(`${request.method} ${request.url}`);
      response.end("{}");
    });
    const client = new Client(url);
    await client.getBook(Note.create({ name: "shelves/a:b/books/(c)", book: { pageCount: 1 } }));
    await client.anywhere(Note.create({ name: "a/b", book: { name: "b" }, urgent: true }));
    for (const name of ["", "books/1", "shelves/1/books/2", "shelves/..", "shelves/special"]) {
      const error = await rejection(client.getShelf(Note.create({ name })));
      expect(error).toMatchObject({ status: 400, message: expect.stringContaining("/v1/{name=shelves/*}") });
    }
    expect((await rejection(client.getFile(Note.create({ name: "a/meta" })))).status).toBe(400);
    expect(seen).toEqual([
      "GET /v1/shelves/a%3Ab/books/%28c%29?book.pageCount=1",
      "DELETE /v1/zones/-/things/a%2Fb?urgent=true",
    ]);
  });
});
