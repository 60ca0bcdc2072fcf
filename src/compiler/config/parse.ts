import type { Diagnostic } from "../../model/diagnostics/diagnostic.js";
import type { TypeMapping } from "../../readers/reader.js";
import { JsonDocument } from "./json-document.js";
import { readTypes } from "./types.js";

/** What `lembas.config.json` says. */
export interface Config {
  types: TypeMapping[];
}

export interface ConfigResult {
  /** Absent when there are errors. */
  config?: Config;
  diagnostics: Diagnostic[];
}

/** Reads the text of a config. `file` is its absolute path, which the paths in it are relative to. */
export function parseConfig(text: string, file: string): ConfigResult {
  const document = new JsonDocument(text, file);
  const { root, diagnostics } = document;
  const about = { what: "The config", example: '{ "version": 1 }' };
  const members = root && document.members(root, ["$schema", "version", "types"], about);
  if (members === undefined) return { diagnostics };

  const version = members.get("version");
  if (version?.type === "Number" && version.value !== 1) {
    // The keys of another version are no mistakes, so the version is the one thing to report.
    diagnostics.length = 0;
    document.report(version, "config-version", { version: version.value });
    return { diagnostics };
  }
  if (version && version.type !== "Number") {
    document.report(version, "config-wrong-value", { what: '"version"', expected: "a number", example: "1" });
  }
  const types = members.get("types");
  const config = { types: types ? readTypes(document, types) : [] };
  return diagnostics.length === 0 ? { config, diagnostics } : { diagnostics };
}
