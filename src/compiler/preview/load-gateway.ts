import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import { ScriptTarget } from "typescript/ast";
import { API, ModuleKind } from "typescript/sync";
import type { EmitOptions, OutputFile } from "../../emitters/emitter.js";
import { emitGateway } from "../../emitters/gateway/emit.js";
import { emitTypesFiles } from "../../emitters/protobuf/types-files.js";
import type { Definition } from "../../model/definition.js";
import { resultPayload } from "../../model/payloads.js";
import { childTypes, TypeIndex } from "../../model/type-index.js";
import type { Type } from "../../model/types.js";
import type { BoundService } from "../../runtime/service.js";

/** The `bindXService` functions of a generated gateway, by name. */
export type Binders = Record<string, ((handler: object) => BoundService) | undefined>;

const PROTOBUF = new URL("../../entries/codegen/v1/protobuf.js", import.meta.url).href;
const EXAMPLE_JSON = new URL("./example-json.js", import.meta.url).href;
const GATEWAY = new URL("../../entries/codegen/v1/gateway.js", import.meta.url).href;
const UNCONVERTED = { module: new URL("./unconverted.js", import.meta.url).href, name: "unconverted" };

/**
 * Generates a definition's gateway and loads it. It reads requests as the written one does, but calls no
 * `fromJSON` or `fromProto`, takes results as they are on the wire, and has no events and no `HTTP OMIT` methods.
 */
export async function loadGateway(definition: Definition): Promise<Binders> {
  const own = standalone(definition);
  const options: EmitOptions = { sourceFolder: ".", importEnding: ".js", params: {} };
  const below = posix.dirname(own.protobuf?.files[0]?.path ?? "");
  const gateways = emitGateway(own, options).map(({ path, text }) => ({
    path: posix.join(below, path),
    text: redirected(text, "protobuf", EXAMPLE_JSON),
  }));
  const [gateway, ...messages] = scriptsOf([...gateways, ...emitTypesFiles(own, options)]);
  if (gateway === undefined) throw new Error(`No gateway was generated for ${definition.file}.`);
  if (messages.length > 0) return importTogether(gateway, messages);
  return import(`data:text/javascript;base64,${Buffer.from(gateway.text).toString("base64")}`);
}

/** A `data:` module can have no relative imports, so these are on disk for as long as they take to load. */
async function importTogether(main: OutputFile, others: readonly OutputFile[]): Promise<Binders> {
  const folder = mkdtempSync(join(tmpdir(), "lembas-mock-"));
  try {
    for (const { path, text } of [{ path: "package.json", text: '{ "type": "module" }' }, main, ...others]) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return await import(pathToFileURL(join(folder, main.path)).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function standalone(original: Definition): Definition {
  const definition = structuredClone(original);
  for (const { messages, extensions } of definition.protobuf?.files ?? []) {
    for (const field of [...messages.flatMap(({ fields }) => fields), ...extensions]) {
      if (field.conversion?.kind === "functions") delete field.conversion;
    }
  }
  const types = new TypeIndex(definition);
  for (const { type } of definition.types) dropConversions(type);
  for (const service of definition.services) {
    service.methods = service.methods.filter(({ routes }) => routes.length > 0);
    for (const method of service.methods) {
      dropConversions(method.request.type);
      if (method.result && resultPayload(types, method) !== "content") method.result.type = { kind: "json" };
      method.event = false;
      method.subscriptions = [];
    }
  }
  return definition;
}

function dropConversions(type: Type): void {
  if (type.kind === "custom") type.conversion = { kind: "functions", toJSON: UNCONVERTED, fromJSON: UNCONVERTED };
  for (const child of childTypes(type)) dropConversions(child);
}

function redirected(text: string, entry: string, url: string): string {
  const line = new RegExp(`^(import .*|\\}) from "lembas/codegen/v1/${entry}";$`, "gm");
  return text.replace(line, (_, start: string) => `${start} from ${JSON.stringify(url)};`);
}

/** The files as JavaScript that imports this copy of Lembas. */
function scriptsOf(files: readonly OutputFile[]): OutputFile[] {
  const api = new API({ cwd: process.cwd() });
  try {
    const compilerOptions = { target: ScriptTarget.ES2023, module: ModuleKind.ESNext, removeComments: true };
    return files.map(({ path, text }) => {
      const linked = redirected(redirected(text, "gateway", GATEWAY), "protobuf", PROTOBUF);
      return { path: path.replace(/\.ts$/, ".js"), text: api.transpileModule(linked, { compilerOptions }).outputText };
    });
  } finally {
    api.close();
  }
}
