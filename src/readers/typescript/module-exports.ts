import type { Node, StringLiteral } from "typescript/ast";
import type { Symbol as TsSymbol } from "typescript/sync";
import type { ModuleExport } from "../../model/source.js";
import type { Sources } from "./sources.js";

/** A source file as the `module` of an export. */
export function modulePath(path: string, sources: Sources): string {
  const name = sources.relativeName(path);
  return name.startsWith("../") ? name : `./${name}`;
}

/** Finds where generated code can import a declaration from. */
export class ModuleExports {
  readonly #sources: Sources;
  readonly #packages: StringLiteral[];
  readonly #tables = new Map<Node, Map<TsSymbol, string>>();

  /** A package's declarations are looked for only in `imports`, which are known to resolve. */
  constructor(sources: Sources, imports: readonly StringLiteral[]) {
    this.#sources = sources;
    this.#packages = imports.filter((specifier) => !specifier.text.startsWith("."));
  }

  find(symbol: TsSymbol): ModuleExport | undefined {
    const file = this.#sources.declarations(symbol)[0]?.getSourceFile();
    if (file === undefined) return undefined;
    const modules: [Node, string][] = this.#sources.isLibrary(file.fileName)
      ? this.#packages.map((specifier) => [specifier, specifier.text])
      : [[file, modulePath(file.fileName, this.#sources)]];
    for (const [node, module] of modules) {
      const name = this.#table(node).get(symbol);
      if (name !== undefined) return { module, name };
    }
    return undefined;
  }

  #table(node: Node): Map<TsSymbol, string> {
    const known = this.#tables.get(node);
    if (known) return known;
    const table = new Map<TsSymbol, string>();
    const module = this.#sources.symbolAt(node);
    for (const exported of module ? this.#sources.checker.getExportsOfModule(module) : []) {
      const target = this.#sources.target(exported);
      if (target && (!table.has(target) || exported.name === target.name)) table.set(target, exported.name);
    }
    this.#tables.set(node, table);
    return table;
  }
}
