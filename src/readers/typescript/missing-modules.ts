import { dirname, join, resolve } from "node:path";
import { isStringLiteral } from "typescript/ast";
import type { Sources } from "./sources.js";
import { compilerOptions, type Tsconfig } from "./tsconfig.js";

const endings = ["", ".ts", ".tsx", ".mts", ".cts", ".d.ts", ".d.mts", ".d.cts", "/index.ts", "/index.d.ts"];

/** The paths at which a file would answer one of these files' imports that lead nowhere. */
export function missingModules(files: readonly string[], sources: Sources, tsconfig: Tsconfig): string[] {
  const specifiers = files.flatMap((file) => sources.program.getSourceFile(file)?.imports ?? []);
  sources.prefetch(specifiers);
  return specifiers.flatMap((node) => {
    if (!isStringLiteral(node) || sources.symbolAt(node) !== undefined) return [];
    const folder = dirname(node.getSourceFile().fileName);
    if (node.text.startsWith(".")) return sourceFiles(resolve(folder, node.text));
    return [...aliased(node.text, tsconfig).flatMap(sourceFiles), ...packageFiles(node.text, folder)];
  });
}

function sourceFiles(path: string): string[] {
  const stem = path.replace(/\.[cm]?[jt]sx?$/, "");
  return endings.map((ending) => resolve(stem + ending));
}

/** Where the tsconfig's `paths` send a specifier. They start from whichever of its files holds them. */
function aliased(specifier: string, tsconfig: Tsconfig): string[] {
  return Object.entries(compilerOptions(tsconfig, false).paths ?? {}).flatMap(([alias, targets]) => {
    const [before = "", after] = alias.split("*");
    const matches =
      after === undefined ? specifier === alias : specifier.startsWith(before) && specifier.endsWith(after);
    if (!matches) return [];
    const star = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    const paths = targets.map((target) => target.split("*").join(star));
    return tsconfig.files.flatMap((config) => paths.map((path) => resolve(dirname(config), path)));
  });
}

/** The manifests that installing a package, or mapping a `#name`, would add or change. */
function packageFiles(specifier: string, folder: string): string[] {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const here = [join(folder, "package.json"), join(folder, "node_modules", name, "package.json")];
  return dirname(folder) === folder ? here : [...here, ...packageFiles(specifier, dirname(folder))];
}
