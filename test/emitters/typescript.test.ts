import { beforeAll, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { createProject } from "../support/project.js";
import { buildApi, echoHandler } from "../support/service.js";

const definition = `
import type { Context as Ctx } from "lembas";
import type { Item as OtherItem } from "./other.js";
export interface Context { at: string }
export interface Invalid { value: number; __proto__: string; toString?: string; "a b": 1; a_b: 2 }
export interface Record { mine: Item; theirs: OtherItem }
export interface Item { sku: string }
export interface ClientOptions { quote: "it's \\"\${x}\\" \\\\ \\u2028" }
interface NotExported { id: string & { __brand?: "Id" } }
export interface AwkwardService {
  // Ends a comment */ and has \${x}, """, \\u and @ts-ignore in it.
  new_(request: Context, ctx: Ctx): Promise<Context>;
  "new"(request: Invalid): Promise<Invalid>;
  delete(request: Record): Promise<Record>;
  caller(request: ClientOptions): Promise<ClientOptions>;
  größe(options: string, ctx: number, from?: string): Promise<string>;
  /**
   * Finds one.
   * @deprecated Use delete.
   * @throws 404 There is none.
   */
  toString(request: NotExported): Promise<NotExported>;
}
`;

let api;
beforeAll(async () => {
  const usage = `
    import { createGateway } from "lembas";
    import type { AwkwardService } from "./api.js";
    import { AwkwardServiceClient } from "./gen/api.gen.client.js";
    import { bindAwkwardService } from "./gen/api.gen.gateway.js";
    declare module "lembas" { interface Locals { user: { name: string } } }
    export function wire(service: AwkwardService): AwkwardService {
      const gateway = createGateway({
        services: [bindAwkwardService(service)],
        authenticate: (ctx) => ctx.with({ locals: { user: { name: ctx.locals.user?.name ?? "" } } }),
      });
      const client = new AwkwardServiceClient(gateway);
      // @ts-expect-error the request's type is checked even though it is not exported
      void client.toString({ id: 5 });
      return client;
    }
  `;
  api = await buildApi(definition, { "other.ts": "export interface Item { id: number }", "usage.ts": usage });
});

test("names that clash with the runtime's, the language's or each other compile and work", async () => {
  const handler = echoHandler({ __proto__: null, größe: async (...parts) => parts.slice(0, 3).join() });
  const client = new api.AwkwardServiceClient(createGateway({ services: [api.bindAwkwardService(handler)] }));
  const invalid = JSON.parse('{"value":1,"__proto__":"x","a b":1,"a_b":2}');
  expect(Object.entries(await client.new(invalid))).toEqual(Object.entries(invalid));
  const record = { mine: { sku: "a" }, theirs: { id: 1 } };
  expect(await client.delete(record)).toEqual(record);
  const quote = `it's "$\{x}" \\ \u2028`;
  expect(await client.caller({ quote })).toEqual({ quote });
  expect(await new Proxy(client, {}).größe("a", 1, "b")).toBe("a,1,b");
  expect(await client.toString({ id: "7" })).toEqual({ id: "7" });
});

test("doc comments carry over, as text", () => {
  for (const target of ["client", "gateway"]) {
    const text = api.project.read(`gen/api.gen.${target}.ts`);
    expect(text).toContain("Ends a comment *\\/ and has");
    expect(text).toMatch(/Finds one\.[\s*]+@throws 404 There is none\.[\s*]+@deprecated Use delete\./);
  }
});

test("the output for a small service reads as the stored sample does, and holds erasable syntax only", async () => {
  const project = createProject({
    "notes.ts": `
/** Keeps notes. */
export interface NoteService {
  /**
   * Finds a note.
   *
   * GET /notes/{id}
   */
  get(id: string): Promise<Note>;
  save(note: Note): Promise<void>;
}
export interface Note {
  /** @minLength 1 */
  id: string;
  tags: string[];
  due?: Date;
}
`,
  });
  await project.generate("notes.ts");
  await project.compile("--erasableSyntaxOnly", "--isolatedDeclarations", "--declaration");
  for (const target of ["client", "gateway"]) {
    await expect(project.read(`gen/notes.gen.${target}.ts`)).toMatchFileSnapshot(`samples/notes.gen.${target}.ts`);
  }
});
