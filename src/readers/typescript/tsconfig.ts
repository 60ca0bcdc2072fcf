import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import {
  type API,
  ModuleKind,
  ModuleResolutionKind,
  type ParsedCommandLine,
  type RawCompilerOptions,
  ScriptTarget,
} from "typescript/sync";

/** The tsconfig that governs a file. */
export interface Tsconfig {
  /** Absent when the file has none. */
  parsed?: ParsedCommandLine;
  /** Every config file that had a say. */
  files: string[];
}

/** Finds and parses tsconfigs, each once. Make a new one to see changes. */
export class Tsconfigs {
  readonly #api: API;
  readonly #parsed = new Map<string, ParsedCommandLine>();

  constructor(api: API) {
    this.#api = api;
  }

  /** The nearest tsconfig.json, or the project among its references that includes the file. */
  governing(file: string): Tsconfig {
    const nearest = nearestTsconfig(dirname(file));
    if (nearest === undefined) return { files: [] };
    const visited = new Set([nearest]);
    let fallback: ParsedCommandLine | undefined;
    for (const path of visited) {
      const parsed = this.#parse(path);
      if (parsed.fileNames.some((name) => resolve(name) === file)) return { parsed, files: this.#extended(visited) };
      if (parsed.fileNames.length > 0 && file.startsWith(join(dirname(path), "/"))) fallback ??= parsed;
      for (const reference of parsed.projectReferences ?? []) {
        const config = resolve(reference.path, reference.path.endsWith(".json") ? "" : "tsconfig.json");
        if (existsSync(config)) visited.add(config);
      }
    }
    return { parsed: fallback ?? this.#parse(nearest), files: this.#extended(visited) };
  }

  #parse(path: string): ParsedCommandLine {
    const parsed = this.#parsed.get(path) ?? this.#api.parseConfigFile(path);
    this.#parsed.set(path, parsed);
    return parsed;
  }

  #extended(configs: Iterable<string>): string[] {
    const files = new Set(configs);
    for (const file of files) {
      const config: unknown = this.#api.readConfigFile(file).config;
      const bases = typeof config === "object" && config !== null && "extends" in config ? [config.extends].flat() : [];
      for (const base of bases) {
        const path = typeof base === "string" ? resolveBase(base, file) : undefined;
        if (path !== undefined) files.add(path);
      }
    }
    return [...files];
  }
}

export function nearestTsconfig(folder: string): string | undefined {
  const path = join(folder, "tsconfig.json");
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : nearestTsconfig(dirname(folder));
}

function resolveBase(base: string, from: string): string | undefined {
  for (const candidate of [base.endsWith(".json") ? base : `${base}.json`, `${base}/tsconfig.json`]) {
    try {
      return createRequire(from).resolve(candidate);
    } catch {
      // The compiler reports a base that is missing.
    }
  }
  return undefined;
}

/** The faults of a tsconfig that could change what a definition means: bad JSON, or a base that cannot be had. */
export function fatalErrors({ parsed }: Tsconfig): ParsedCommandLine["errors"] {
  const missingOrCircularBase = [5012, 5083, 6053, 18000];
  return parsed?.errors.filter(({ code }) => code < 2000 || missingOrCircularBase.includes(code)) ?? [];
}

export function importEnding({ parsed }: Tsconfig): ".js" | ".ts" {
  const options = parsed?.options;
  return options?.allowImportingTsExtensions || options?.rewriteRelativeImportExtensions ? ".ts" : ".js";
}

/**
 * The user's options, made fit for reading. Without `globals` they leave out the DOM and every @types package, which
 * take longer to load than most definitions take to read.
 */
export function compilerOptions({ parsed }: Tsconfig, globals: boolean): RawCompilerOptions {
  const user = parsed?.options ?? {};
  const nodeStyle =
    [ModuleResolutionKind.Node16, ModuleResolutionKind.NodeNext].some((kind) => kind === user.moduleResolution) ||
    (user.moduleResolution === undefined &&
      user.module !== undefined &&
      user.module >= ModuleKind.Node16 &&
      user.module <= ModuleKind.NodeNext);
  const core = "lib.es2022.d.ts";
  return {
    ...user,
    ...(!nodeStyle && { module: ModuleKind.Preserve, moduleResolution: ModuleResolutionKind.Bundler }),
    ...pathsWithBaseUrl(user),
    target: ScriptTarget.ESNext,
    lib: globals ? user.lib && [core, ...user.lib] : [core],
    // Before TypeScript 6, no list meant all of them.
    types: globals ? (user.types ?? ["*"]) : [],
    strictNullChecks: true,
    noLib: false,
    noResolve: false,
    noCheck: false,
    noUnusedLocals: false,
    noUnusedParameters: false,
  };
}

/** TypeScript 7 parses `baseUrl` but no longer resolves by it, while the user's own compiler may. */
function pathsWithBaseUrl(options: ParsedCommandLine["options"]): Pick<RawCompilerOptions, "paths"> {
  const base = "baseUrl" in options ? options.baseUrl : undefined;
  if (typeof base !== "string") return {};
  const entries = Object.entries({ "*": ["*"], ...options.paths });
  return {
    paths: Object.fromEntries(entries.map(([alias, paths]) => [alias, paths.map((path) => resolve(base, path))])),
  };
}

/** The project's files that can declare globals or add to other modules without being imported. */
export function globalFiles({ parsed }: Tsconfig): string[] {
  return (parsed?.fileNames ?? []).filter((file) => {
    if (!/\.[cm]?ts$/.test(file) || !existsSync(file)) return false;
    const text = readFileSync(file, "utf8");
    return /\bdeclare\s+(?:global|module)\b/.test(text) || !/^\s*(?:import|export)\b/m.test(text);
  });
}
