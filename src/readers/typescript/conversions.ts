import { join } from "node:path";
import type { Node } from "typescript/ast";
import * as ast from "typescript/ast";
import { type Signature, SymbolFlags, type Symbol as TsSymbol, type Type as TsType, TypeFlags } from "typescript/sync";
import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";
import type { ModuleExport } from "../../model/source.js";
import type { CustomType } from "../../model/types.js";
import type { TypeMapping } from "../reader.js";
import { type ModuleExports, modulePath } from "./module-exports.js";
import type { Sources } from "./sources.js";

/** How a custom type gets to the wire and back. */
export interface Conversion {
  conversion: CustomType["conversion"];
  toJSON: Signature;
}

const roles = ["type", "toJSON", "fromJSON"] as const;

type Fault = [role: (typeof roles)[number], problem: string];

/** A file, never written to disk, that has the compiler resolve a mapping's three exports as the user's code would. */
export function mappingProbe(mapping: TypeMapping, at: number): [path: string, text: string] {
  const lines = roles.map((role) => {
    const { name, module } = mapping[role];
    return `export { ${JSON.stringify(name)} as ${role} } from ${JSON.stringify(module)};`;
  });
  return [join(mapping.base, `__lembas_mapping_${at}.ts`), lines.join("\n")];
}

/** The config's mappings, resolved in one program. */
export class Mappings {
  readonly problems: Diagnostic[] = [];
  readonly #byType = new Map<TsType, Conversion>();

  constructor(mappings: readonly TypeMapping[], sources: Sources) {
    for (const [at, mapping] of mappings.entries()) {
      const fault = this.#add(mapping, sources.program.getSourceFile(mappingProbe(mapping, at)[0]), sources);
      if (fault === undefined) continue;
      const [role, problem] = fault;
      const place = mapping.locations?.[role];
      const location = place && { ...place, file: sources.relativeName(place.file) };
      this.problems.push(diagnostic("invalid-mapping", { name: mapping.type.name, problem }, location));
    }
  }

  find(type: TsType): Conversion | undefined {
    if (this.#byType.size === 0) return undefined;
    return this.#byType.get(type) ?? (type.isTypeReference() ? this.#byType.get(type.getTarget()) : undefined);
  }

  #add(mapping: TypeMapping, probe: ast.SourceFile | undefined, sources: Sources): Fault | undefined {
    const found: { symbol: TsSymbol; from: ModuleExport }[] = [];
    for (const [at, role] of roles.entries()) {
      const { name, module } = mapping[role];
      const statement = probe?.statements.filter(ast.isExportDeclaration)[at];
      const clause = statement?.exportClause;
      const exported = clause && ast.isNamedExports(clause) ? clause.elements[0]?.name : undefined;
      const symbol = exported && sources.targetAt(exported);
      const moduleSymbol = statement?.moduleSpecifier && sources.symbolAt(statement.moduleSpecifier);
      const file = moduleSymbol && sources.declarations(moduleSymbol)[0]?.getSourceFile().fileName;
      if (symbol === undefined || file === undefined) return [role, `${name} cannot be imported from "${module}"`];
      const isPackage = !module.startsWith(".") && sources.isLibrary(file);
      found.push({ symbol, from: { module: isPackage ? module : modulePath(file, sources), name } });
    }
    const [type, toJSON, fromJSON] = found;
    if (!type || !toJSON || !fromJSON) return undefined;
    const declared = type.symbol.flags & SymbolFlags.Type ? sources.types.declared(type.symbol) : undefined;
    if (declared === undefined) return ["type", `${type.from.name} is not a type`];
    if (!(declared.flags & (TypeFlags.Object | TypeFlags.Intersection))) {
      return ["type", `${type.from.name} is a primitive or a union, which cannot be told from others like it`];
    }
    const [encode, decode] = [toJSON, fromJSON].map(({ symbol }) => firstSignature(symbol, sources));
    if (!encode || !decode)
      return [encode ? "fromJSON" : "toJSON", `${(encode ? fromJSON : toJSON).from.name} is not a function`];
    this.#byType.set(declared, {
      conversion: { kind: "functions", toJSON: toJSON.from, fromJSON: fromJSON.from },
      toJSON: encode,
    });
    return undefined;
  }
}

function firstSignature(symbol: TsSymbol | undefined, { checker }: Sources): Signature | undefined {
  return symbol && checker.getTypeOfSymbol(symbol).getCallSignatures()[0];
}

/** The conversion of a class that has `toJSON()` and a static `fromJSON()`. */
export function classConversion(
  type: TsType,
  site: Node,
  exports: ModuleExports,
  sources: Sources,
): Conversion | undefined {
  const symbol = type.flags & TypeFlags.Object ? type.getSymbol() : undefined;
  if (symbol === undefined || !(symbol.flags & SymbolFlags.Class)) return undefined;
  const toJSON = firstSignature(type.getProperty("toJSON"), sources);
  if (!toJSON || !firstSignature(sources.checker.getTypeOfSymbol(symbol).getProperty("fromJSON"), sources))
    return undefined;
  const exported = exports.find(symbol);
  if (exported === undefined) {
    sources.report(
      diagnostic("unexported-class", { name: symbol.name }, sources.locate(sources.declarations(symbol)[0] ?? site)),
    );
  }
  return { conversion: { kind: "class", class: exported ?? { module: "", name: symbol.name } }, toJSON };
}
