import type { Bundler, Emitter } from "../emitters/emitter.js";

/** Something to generate, as the config, the command line and `lembas/compiler` all name it. */
export type Target = Placement &
  (
    | { target: "gateway" | "mock" }
    | { target: "client"; language?: ClientLanguage }
    | { target: "docs"; format?: "yaml" | "json" }
    /** The path of an Eta template, or of a module that exports a function. */
    | { template: string }
  );

interface Placement {
  /** The output folder. By default, `gen` beside each definition. */
  out?: string;
  params?: Readonly<Record<string, string>>;
}

/** Makes files from each definition, or from all of them together. */
export type Generator = { each: Emitter } | { all: Bundler };

const clients = {
  ts: async () => (await import("../emitters/client/emit.js")).emitClient,
} satisfies Record<string, () => Promise<Emitter>>;

export type ClientLanguage = keyof typeof clients;

export const clientLanguages: readonly string[] = Object.keys(clients);

export function isClientLanguage(name: string): name is ClientLanguage {
  return Object.hasOwn(clients, name);
}

export const defaultTargets: readonly Target[] = [{ target: "gateway" }, { target: "client" }, { target: "mock" }];

/** Each emitter is loaded only when it is asked for. `cwd` is what a template's path is relative to. */
export async function loadTarget(target: Target, cwd: string): Promise<Generator> {
  if ("template" in target)
    return { each: await (await import("./templates/load.js")).loadTemplate(target.template, cwd) };
  switch (target.target) {
    case "gateway":
      return { each: (await import("../emitters/gateway/emit.js")).emitGateway };
    case "client":
      return { each: await clients[target.language ?? "ts"]() };
    case "mock":
      return { each: (await import("../emitters/mock/emit.js")).emitMock };
    case "docs":
      return { all: (await import("../emitters/openapi/emit.js")).openApiEmitter(target.format ?? "yaml") };
  }
}
