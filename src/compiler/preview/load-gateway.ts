import { ScriptTarget } from "typescript/ast";
import { API, ModuleKind } from "typescript/sync";
import { emitGateway } from "../../emitters/gateway/emit.js";
import type { Definition } from "../../model/definition.js";
import { resultPayload } from "../../model/payloads.js";
import { childTypes, TypeIndex } from "../../model/type-index.js";
import type { Type } from "../../model/types.js";
import type { BoundService } from "../../runtime/service.js";

/** The `bindXService` functions of a generated gateway, by name. */
export type Binders = Record<string, ((handler: object) => BoundService) | undefined>;

const RUNTIME = new URL("../../entries/codegen/v1/gateway.js", import.meta.url).href;
const UNCONVERTED = { module: new URL("./unconverted.js", import.meta.url).href, name: "unconverted" };

/**
 * Generates a definition's gateway in memory and loads it. It reads requests as the written one does, but calls no
 * `fromJSON`, takes results as they are on the wire, and has no events and no `HTTP OMIT` methods.
 */
export async function loadGateway(definition: Definition): Promise<Binders> {
  const [file] = emitGateway(standalone(definition), { sourceFolder: ".", importEnding: ".js", params: {} });
  const script = withoutTypes(file?.text ?? "").replace(
    /^(import .*|\}) from "lembas\/codegen\/v1\/gateway";$/m,
    (_, start: string) => `${start} from ${JSON.stringify(RUNTIME)};`,
  );
  return import(`data:text/javascript;base64,${Buffer.from(script).toString("base64")}`);
}

function standalone(original: Definition): Definition {
  // Its types say what a `.proto` service has on the wire, and the code of its messages is not at hand.
  const definition = structuredClone({ ...original, protobuf: undefined });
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

function withoutTypes(text: string): string {
  const api = new API({ cwd: process.cwd() });
  try {
    const compilerOptions = { target: ScriptTarget.ES2023, module: ModuleKind.ESNext, removeComments: true };
    return api.transpileModule(text, { compilerOptions }).outputText;
  } finally {
    api.close();
  }
}
