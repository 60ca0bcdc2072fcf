import { readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { checkDefinition } from "../model/checks/definition.js";
import type { Definition } from "../model/definition.js";
import { type Diagnostic, diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";
import type { ReadResult } from "../readers/reader.js";
import { loadConfig } from "./config/load.js";
import { relativePath, unreadable } from "./files.js";
import { type Language, languages } from "./languages.js";

export interface ReadOptions {
  files: readonly string[];
  /** The folder that relative paths start from, in options and in messages. */
  cwd: string;
  /** The config file. By default, the nearest `lembas.config.json` at or above `cwd`, if there is one. */
  config?: string;
}

/** A definition that has passed every check. */
export interface Input extends Pick<ReadResult, "file" | "importEnding"> {
  definition: Definition;
}

/** Reads and checks definitions. It reports the faults of all of them, with absolute paths in the locations. */
export async function readInputs(options: ReadOptions): Promise<{ inputs: Input[]; diagnostics: Diagnostic[] }> {
  const { config, diagnostics } = await loadConfig(options.cwd, options.config);
  const byLanguage = groupByLanguage(options, diagnostics);
  const inputs: Input[] = [];
  // Without its type table, every mapped type would be reported as a fault of its own.
  if (config === undefined) return { inputs, diagnostics };

  for (const [language, files] of byLanguage) {
    for (const { file, definition, importEnding, diagnostics: read } of await language.read(files, config)) {
      const found = definition ? [...read, ...checkDefinition(definition)] : read;
      for (const entry of found) diagnostics.push(withAbsolutePath(entry, dirname(file)));
      if (definition && !hasErrors(found)) inputs.push({ file, definition, importEnding });
    }
  }
  return { inputs, diagnostics: withoutRepeats(diagnostics) };
}

function groupByLanguage({ files, cwd }: ReadOptions, diagnostics: Diagnostic[]): Map<Language, string[]> {
  const groups = new Map<Language, string[]>();
  for (const path of new Set(files.map((file) => resolve(cwd, file)))) {
    const file = relativePath(cwd, path);
    try {
      readFileSync(path);
    } catch (error) {
      diagnostics.push(unreadable(file, error));
      continue;
    }
    const language = languages.find(({ endings }) => endings.includes(extname(path)));
    if (language === undefined) {
      diagnostics.push(diagnostic("input-unknown-kind", { file, endings: languages.flatMap((each) => each.endings) }));
      continue;
    }
    const group = groups.get(language) ?? [];
    group.push(path);
    groups.set(language, group);
  }
  return groups;
}

function withAbsolutePath(entry: Diagnostic, folder: string): Diagnostic {
  const { location } = entry;
  return location ? { ...entry, location: { ...location, file: resolve(folder, location.file) } } : entry;
}

/** A fault in a type that several definitions import is found once for each of them. */
function withoutRepeats(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((entry) => [JSON.stringify(entry), entry])).values()];
}
