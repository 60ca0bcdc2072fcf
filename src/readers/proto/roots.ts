import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

const IMPORT =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\bimport\s*(?:(?:public|weak|option)\s*)?["']([^"'\n]+)["']|"(?:[^"\\\n]|\\.)*"/g;

/** Inputs that are linked together, each with the root that its import path starts from. */
export interface LinkGroup {
  roots: string[];
  inputs: { file: string; root: string; path: string }[];
}

/**
 * Finds each file's root: the first of `include` that holds it, or else the nearest folder from which its imports
 * lead somewhere, or else one that holds it and that another input's imports start from, or else its own folder.
 */
export function linkGroups(files: readonly string[], include: readonly string[]): LinkGroup[] {
  const given = new Map(files.map((file) => [file, include.find((root) => holds(root, file))]));
  const shown = new Map(files.map((file) => [file, given.get(file) ? undefined : rootByImports(file, include)]));
  const known = [...new Set(shown.values())].filter((root) => root !== undefined).sort((a, b) => b.length - a.length);
  const groups = new Map<string, LinkGroup>();
  for (const file of files) {
    const root = given.get(file) ?? shown.get(file) ?? known.find((each) => holds(each, file)) ?? dirname(file);
    const roots = include.includes(root) ? [...include] : [root, ...include];
    const key = roots.join("\0");
    const group = groups.get(key) ?? { roots, inputs: [] };
    groups.set(key, group);
    group.inputs.push({ file, root, path: relative(root, file).replaceAll(sep, "/") });
  }
  return [...groups.values()];
}

/** The paths that a file seems to import. It need not parse, or exist. */
export function importsOf(file: string): string[] {
  try {
    return [...readFileSync(file, "utf8").matchAll(IMPORT)].flatMap(([, path]) => path ?? []);
  } catch {
    // The linker reports a file that cannot be read.
    return [];
  }
}

/** The folders that could be a file's root, nearest first: up to the package or the repository that it is in. */
export function possibleRoots(file: string): string[] {
  const folders = [dirname(file)];
  for (const folder of folders) {
    const top = dirname(folder) === folder || ["package.json", ".git"].some((name) => existsSync(join(folder, name)));
    if (!top) folders.push(dirname(folder));
  }
  return folders;
}

function rootByImports(file: string, include: readonly string[]): string | undefined {
  const imports = importsOf(file).filter((path) => !include.some((root) => existsSync(join(root, path))));
  return possibleRoots(file).find((folder) =>
    imports.some((path) => join(folder, path) !== file && existsSync(join(folder, path))),
  );
}

function holds(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
