import { readdirSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { createProject } from "../support/project.js";
import { buildApi, echoHandler } from "../support/service.js";
import { startPreview } from "./start.js";

const definition = `import type { Content } from "lembas";
if (process.argv.includes("--serve")) throw new Error("The mock ran the user's code.");
export class Money {
  toJSON(): string { return "1.00"; }
  static fromJSON(_text: string): Money { return new Money(); }
}
export interface Note {
  /** @minLength 3 */
  id: string;
  /** @example "9.50" */
  price: Money;
  due: Date;
}
export interface NoteService {
  /**
   * POST /notes
   * HTTP 201
   * ROLES admin
   * EVENT
   */
  add(note: Note): Promise<Note>;
  /** DELETE /notes/{id} */
  remove(id: number): Promise<void>;
  /** HTTP OMIT */
  secret(): Promise<string>;
  watch(): AsyncIterable<Note>;
  download(): Promise<Content>;
  upload(request: { name: string; data: Content }): Promise<number>;
  attach(request: { photo: File }): Promise<boolean>;
}`;

const note = { id: "id-1", price: "9.50", due: "2030-01-15T09:30:00.000Z" };
let api;
let project;
let mock;

beforeAll(async () => {
  project = createProject({ "api.ts": definition });
  [api, mock] = await Promise.all([buildApi(definition), startPreview(project, "mock")]);
});
afterAll(() => mock?.stop());

test("it answers with the declared status and example data, on loopback, and writes nothing", async () => {
  const added = await fetch(`${mock.url}/notes`, { method: "POST", body: JSON.stringify(note) });
  expect([added.status, await added.json()]).toEqual([201, note]);
  expect((await fetch(`${mock.url}/notes/7`, { method: "DELETE" })).status).toBe(204);
  expect((await fetch(`${mock.url}/NoteService.secret`, { method: "POST" })).status).toBe(404);
  expect(mock.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(readdirSync(project.root).sort()).toEqual(["api.ts", "node_modules", "package.json", "tsconfig.json"]);
});

test("the generated client streams, downloads and uploads", async () => {
  const client = new api.NoteServiceClient(mock.url);
  const items = [];
  for await (const { id } of client.watch()) items.push(id);
  expect(items).toEqual(["id-1", "id-2", "id-3"]);
  const events = await (await fetch(`${mock.url}/NoteService.watch`, { method: "POST" })).text();
  expect(events.match(/"price":"9\.50"/g)).toHaveLength(3);
  expect(await new Response((await client.download()).body).text()).toBe("Example content 1\n");
  expect(await client.upload({ name: "big", data: { body: new Uint8Array(8_000_000) } })).toBe(1);
  expect(await client.attach({ photo: new File(["x"], "x.png") })).toBe(true);
});

test.each([
  ["POST", "/notes", '{"id":"a","price":5,"due":"soon"}'],
  ["POST", "/notes", "{"],
  ["DELETE", "/notes/seven", undefined],
  ["GET", "/notes", undefined],
])("%s %s %s is refused as the real gateway refuses it", async (method, path, body) => {
  const real = createGateway({ services: [api.bindNoteService(echoHandler())], authorize: () => true });
  const wanted = await real.fetch(new Request(mock.url + path, { method, body }));
  const got = await fetch(mock.url + path, { method, body });
  expect(wanted.ok).toBe(false);
  expect([got.status, await got.text()]).toEqual([wanted.status, await wanted.text()]);
});

test("any origin passes the preflight, and may read errors", async () => {
  const origin = "http://localhost:5173";
  const asked = { origin, "access-control-request-method": "DELETE", "access-control-request-headers": "x-rpc-client" };
  const preflight = await fetch(`${mock.url}/notes/7`, { method: "OPTIONS", headers: asked });
  expect(Object.fromEntries(preflight.headers)).toMatchObject({
    "access-control-allow-origin": origin,
    "access-control-allow-methods": "DELETE",
    "access-control-allow-headers": "x-rpc-client",
  });
  const missing = await fetch(`${mock.url}/nothing`, { headers: { origin } });
  expect([missing.status, missing.headers.get("access-control-allow-origin")]).toEqual([404, origin]);
});

test("a route that takes every path keeps them all, and a result with no example is a warning", async () => {
  const files = `export interface FileService {
  /** GET /{path...} */
  read(path: string): Promise<string>;
  odd(): Promise<{
    /** @pattern ^(?=a)b$ */
    code: string;
  }>;
}`;
  const server = await startPreview(createProject({ "api.ts": files }), "mock");
  onTestFinished(server.stop);
  expect(await (await fetch(`${server.url}/_lembas/openapi.json`)).json()).toBe("read 1");
  const explorer = /Explorer: (\S+)/.exec(server.output())[1];
  expect(await (await fetch(`${explorer}openapi.json`)).json()).toMatchObject({ servers: [{ url: server.url }] });
  expect(server.output()).toMatch(/api\.ts:6:5: .*No valid example was found for code.*Add `@example`/s);
});

test("a port in use, a clash of files and a misused flag are clear errors", async () => {
  const { port } = new URL(mock.url);
  const other = createProject({ "a.ts": definition, "b.ts": definition.replace("NoteService", "OtherService") });
  const [taken, clash, stray, target] = await Promise.all([
    project.lembas("mock", "api.ts", "--serve", "--port", port),
    other.lembas("mock", "a.ts", "b.ts", "--serve", "--port", port),
    project.lembas("mock", "api.ts", "--port", port),
    project.lembas("docs", "api.ts", "--serve", "--target", "localhost"),
  ]);
  expect([taken.code, clash.code, stray.code, target.code]).toEqual([1, 1, 2, 2]);
  expect(taken.stderr).toContain(`Cannot listen on port ${port} of 127.0.0.1: it is in use.`);
  expect(clash.stderr).toMatch(/error: .*\/notes.*fix:/s);
  expect(stray.stderr).toContain("'--port' needs '--serve'");
});
