import { beforeAll, describe, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler, hosts, listen, rejection } from "../support/service.js";

const definition = `
export enum Level { Low, High }
export interface Search {
  level?: Level;
  done?: boolean;
  n?: number;
  text?: string;
  ids?: number[];
  tags?: string[];
  since?: Date;
  user?: { id: string; age?: number };
  rows?: { sku: string }[];
  labels?: Record<string, string>;
}
export interface Edit { user: { id: string; name?: string }; note?: string }
/** PATH /v1 */
export interface ShopService {
  /** GET /search */
  search(request: Search): Promise<Search>;
  /** GET /needs */
  needs(request: { n: number; parent: number | null }): Promise<{ n: number; parent: number | null }>;
  /** GET /keys/{key} */
  key(key: string): Promise<string>;
  /** DELETE /keys/:key */
  remove(key: string): Promise<void>;
  /** GET /files/{path...} */
  file(path: string): Promise<string>;
  /** GET /user/{id} */
  user(id: string): Promise<string>;
  /** GET /user/me */
  me(): Promise<string>;
  /** GET /user/{id}/{page} */
  page(id: string, page: number): Promise<string>;
  /** GET /user/profile/{id} */
  profile(id: number): Promise<string>;
  /**
   * PUT /users/{user.id}
   * HTTP 202
   */
  edit(request: Edit): Promise<Edit>;
  /** GET /größe/{n} */
  size(n: number): Promise<number>;
  form(request: Search): Promise<Search>;
  /** HTTP OMIT */
  hidden(text: string): Promise<string>;
}
`;

let api;
let gateway;
let calls;
beforeAll(async () => {
  api = await buildApi(definition);
  const handler = echoHandler({
    me: async () => "me",
    page: async (id, page) => `page ${page} of ${id}`,
    profile: async (id) => `profile ${id}`,
  });
  calls = [];
  const record = (request, ctx, next) => {
    calls.push(ctx.route.method);
    return next(request, ctx);
  };
  gateway = createGateway({ services: [api.bindShopService(handler)], middleware: [record] });
});

describe.each(Object.entries(hosts))("through %s", (_, host) => {
  const json = async (path, init?) => (await (await host(gateway))(path, init)).json();

  test.each([
    ["level=1", { level: 1 }],
    ["done=false&n=-1.5e3", { done: false, n: -1500 }],
    ["text=007&user.id=true", { text: "007", user: { id: "true" } }],
    ["text=a+b%2B%22&unknown=1", { text: 'a b+"' }],
    ["text=&n=&ids=&since=", { text: "" }],
    ["TEXT=a&User.ID=7", { text: "a", user: { id: "7" } }],
    ["ids=1&ids=2&tags=a,b", { ids: [1, 2], tags: ["a,b"] }],
    ["ids=[1,2]&tags=[]", { ids: [1, 2], tags: [] }],
    ["tags.1=y&tags.0=x&tags.length=2&ids.length=0", { tags: ["x", "y"], ids: [] }],
    ["ids[]=1&ids[]=2&user[id]=7&rows[0][sku]=a", { ids: [1, 2], user: { id: "7" }, rows: [{ sku: "a" }] }],
    ['user={"ID":"7"}&user.age=3', { user: { id: "7", age: 3 } }],
    ['since="2030-01-31T09:00:00Z"', { since: "2030-01-31T09:00:00.000Z" }],
    ["labels.a.b=1&labels.__proto__=x", { labels: JSON.parse('{"a.b":"1","__proto__":"x"}') }],
  ])("?%s", async (query, expected) => {
    expect(await json(`/v1/search?${query}`)).toEqual(expected);
  });

  test.each([
    ["search?level=2", "level"],
    ["search?done=maybe", "done"],
    ["search?done=1", "done"],
    ["search?n=0x10", "n"],
    ["search?n=1e999", "n"],
    ["search?n=1&n=2", "n"],
    ["search?text=a&text=b", "text"],
    ["search?ids=1&ids=x", "ids[1]"],
    ["search?tags.0=x&tags.2=y", "tags[1]"],
    ["search?tags.999999999=x", "tags[0]"],
    ["search?tags.0=x&tags.length=2", "tags"],
    ["search?text=%ff", "text"],
    ["search?user.age=1", "user.id"],
    ["needs?n=", "n"],
    ["user/7/first", "page"],
  ])("%s is a 400", async (path, place) => {
    expect(await json(`/v1/${path}`)).toMatchObject({ status: 400, details: [{ path: place }] });
  });

  test.each(["", "&parent=", "&parent=null"])("a required null can be spelt '%s'", async (query) => {
    expect(await json(`/v1/needs?n=1${query}`)).toEqual({ n: 1, parent: null });
  });

  test.each([
    ["/keys/a%2Fb", "a/b"],
    ["/keys/%2541", "%41"],
    ["/keys/a+b", "a+b"],
    ["/files/a/b%20c.txt", "a/b c.txt"],
    ["/user/me", "me"],
    ["/user/profile/7", "profile 7"],
    ["/user/profile", "profile"],
    ["/user/me/2", "page 2 of me"],
    ["/gr%C3%B6%C3%9Fe/-2", -2],
  ])("the path %s", async (path, expected) => {
    expect(await json(`/v1${path}`)).toEqual(expected);
  });

  test("the body beats the query, and the path beats both", async () => {
    const body = '{"USER":{"ID":"body","name":"body"}}';
    const reply = await (await host(gateway))("/v1/users/path?user.id=query&user.name=query&note=query", {
      method: "PUT",
      body,
    });
    expect([reply.status, reply.headers.get("content-type")]).toEqual([202, "application/json"]);
    expect(await reply.json()).toEqual({ user: { id: "path", name: "body" }, note: "query" });
  });

  test.each([
    ["a byte-order mark", '\ufeff{"n":1}', "text/plain", { n: 1 }],
    ["a __proto__ key", '{"__proto__":{"n":1}}', "application/json", {}],
    ["JSON that curl calls a form", ' {"text":"a&b=c"}', "application/x-www-form-urlencoded", { text: "a&b=c" }],
    [
      "a form",
      "n=1&tags=a+b&user.id=7",
      "application/x-www-form-urlencoded; charset=utf-8",
      { n: 1, tags: ["a b"], user: { id: "7" } },
    ],
    ["nothing", "", "application/json", {}],
  ])("a body with %s", async (_, body, type, expected) => {
    expect(await json("/v1/ShopService.form", { method: "POST", body, headers: { "content-type": type } })).toEqual(
      expected,
    );
  });

  test.each([['{"n":'], ["[]"], ["5"], [new Uint8Array([0x22, 0xff, 0x22])]])("the body %s is a 400", async (body) => {
    expect(await json("/v1/ShopService.form", { method: "POST", body })).toMatchObject({
      status: 400,
      details: [{ path: "" }],
    });
  });

  test.each(["[1,2]", `'{"text":"a=b"}'`, '"text":"a"}', "text"])("the body %s is no form", async (body) => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    expect((await json("/v1/ShopService.form", { method: "POST", body, headers })).status).toBe(400);
  });

  test("an unknown path is a 404, a wrong verb a 405, and a broken path a 400", async () => {
    const send = await host(gateway);
    for (const path of [
      "/v1/nothing",
      "/v1/keys/",
      "/v1/files/",
      "/v1/ShopService.search",
      "/ShopService.hidden",
      "/v1/ShopService.hidden",
    ]) {
      expect((await send(path, { method: "POST" })).status, path).toBe(404);
    }
    const reply = await send("/v1/keys/a", { method: "POST" });
    expect([reply.status, reply.headers.get("allow")]).toEqual([405, "DELETE, GET, HEAD"]);
    expect((await send("/v1/keys/%zz")).status).toBe(400);
  });

  test("HEAD works on a GET route", async () => {
    const reply = await (await host(gateway))("/v1/keys/%C3%A9", { method: "HEAD" });
    expect([reply.status, reply.headers.get("content-length"), await reply.text()]).toEqual([200, "4", ""]);
  });

  test("notFound answers the paths that no route has", async () => {
    const notFound = async (request) =>
      new Response(`${new URL(request.url).pathname} ${await request.text()}`, {
        status: 418,
        headers: [
          ["set-cookie", "a=1"],
          ["set-cookie", "b=2"],
        ],
      });
    const send = await host(createGateway({ services: [], notFound }));
    const reply = await send("/teapot", { method: "POST", body: "tea" });
    expect([reply.status, await reply.text(), reply.headers.getSetCookie()]).toEqual([
      418,
      "/teapot tea",
      ["a=1", "b=2"],
    ]);
  });
});

describe("the client", () => {
  test("sends path values whole", async () => {
    const client = new api.ShopServiceClient((await listen(gateway)).url);
    for (const key of ["a/b", "a?b#c", "%2F", "日本語", "...", "../x", " "]) expect(await client.key(key)).toBe(key);
    for (const path of ["a/b/c", "a//b", "/a/", "a%2Fb"]) expect(await client.file(path)).toBe(path);
    expect(await client.size(-1.5)).toBe(-1.5);
    expect(await client.remove("a")).toBeUndefined();
    expect(await client.edit({ user: { id: "7" } })).toEqual({ user: { id: "7" } });
  });

  test("refuses a path value that would reach another route", async () => {
    const client = new api.ShopServiceClient((await listen(gateway)).url);
    calls.length = 0;
    const attempts = [
      client.key(""),
      client.key(".."),
      client.key("."),
      client.file("a/../b"),
      client.user("me"),
      client.page("profile", 7),
      client.key("\ud800"),
    ];
    for (const error of await Promise.all(attempts.map(rejection)))
      expect(error).toMatchObject({ name: "RpcError", status: 400 });
    expect(calls).toEqual([]);
  });

  test("spells lists as repeated keys and objects as dotted ones", async () => {
    const urls = [];
    const spy = (url, init) => {
      urls.push(decodeURIComponent(new URL(url).search));
      return gateway.fetch(new Request(url, init));
    };
    const client = new api.ShopServiceClient("http://gateway.test", { fetch: spy });
    await client.search({ ids: [1, 2], user: { id: "7" } });
    await client.search({ ids: [], tags: ["[x"] });
    expect(urls).toEqual(["?ids=1&ids=2&user.id=7", '?ids=[]&tags=["[x"]']);
  });

  test("reaches a method under HTTP OMIT only when it is given the gateway", async () => {
    expect(await new api.ShopServiceClient(gateway).hidden("x")).toBe("x");
    expect((await rejection(new api.ShopServiceClient((await listen(gateway)).url).hidden("x"))).status).toBe(501);
  });
});

test("two services with one route do not start", () => {
  const service = api.bindShopService(echoHandler());
  expect(() => createGateway({ services: [service, service] })).toThrow("both have the route GET /v1/search");
});

test("a handler that lacks a method is refused by name", () => {
  expect(() => api.bindShopService(class {})).toThrow(/lacks these methods: search, .* Pass an instance/);
});
