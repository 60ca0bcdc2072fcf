import type { FileDescriptor } from "../descriptors/types.js";
import { interpretOptions } from "../options/interpret.js";
import type { OptionResolver } from "../options/resolver.js";
import { buildFile } from "./build-file.js";
import { Checker } from "./checks/checker.js";
import { applyPseudoOptions } from "./pseudo-options.js";
import { resolveNames } from "./resolve.js";
import { type Definition, defineAll, type Symbols, View } from "./symbols.js";
import type { Unit } from "./unit.js";

/** The files that have been linked together, which share one space of names. */
export class Pool {
  readonly symbols: Symbols = new Map();
  readonly #files = new Map<string, FileDescriptor>();
  readonly #checker = new Checker();
  readonly #standard: (fullName: string) => Definition | undefined;

  /** `standard` finds the messages of descriptor.proto, which options need whether or not it is imported. */
  constructor(standard: (fullName: string) => Definition | undefined) {
    this.#standard = standard;
  }

  /** Links a file whose imports have been added. */
  add(unit: Unit): void {
    const { file } = unit;
    buildFile(unit);
    const shadowed = defineAll(unit, this.symbols);
    const viewOf = (imports: string[]): View => new View(this.symbols, shadowed, this.#reach(imports).add(file));
    const view = viewOf(file.dependency);
    resolveNames(unit, view);
    for (const field of unit.fields) applyPseudoOptions(unit, field);

    const optionView = file.optionDependency.length > 0 ? viewOf([...file.dependency, ...file.optionDependency]) : view;
    const mistakes = interpretOptions(unit.sites, this.#resolver(unit, optionView));
    if (!unit.incomplete) for (const mistake of mistakes) unit.diagnostics.push(mistake);
    this.#checker.check(unit, this.#files);
    this.#files.set(file.name, file);
  }

  /** The files with these paths, and all that they pass on with `import public`. */
  #reach(paths: readonly string[]): Set<FileDescriptor> {
    const files = new Set<FileDescriptor>();
    const add = (path: string | undefined): void => {
      const file = path === undefined ? undefined : this.#files.get(path);
      if (file) files.add(file);
    };
    paths.forEach(add);
    for (const file of files) for (const index of file.publicDependency) add(file.dependency[index]);
    return files;
  }

  #resolver(unit: Unit, view: View): OptionResolver {
    const find = (fullName: string): Definition | undefined => view.anywhere(fullName) ?? this.#standard(fullName);
    return {
      path: unit.origin,
      file: unit.file,
      extension: (name, scope) => {
        const { definition } = view.lookup(name, scope);
        return definition?.kind === "extension" ? definition : undefined;
      },
      message: (fullName) => {
        const found = find(fullName);
        return found?.kind === "message" ? found : undefined;
      },
      enum: (fullName) => {
        const found = find(fullName);
        return found?.kind === "enum" ? found : undefined;
      },
      sees: (fullName) => view.visible(fullName) !== undefined,
    };
  }
}
