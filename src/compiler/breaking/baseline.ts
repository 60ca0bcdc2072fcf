import type { Definition } from "../../model/definition.js";
import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";

/** The old definition. With no definition and no diagnostics, there was none: the file is new. */
export interface Baseline {
  /** Its locations are relative to its folder, as always. `path` gives the absolute path to show for such a file. */
  old?: { definition: Definition; path(file: string): string };
  diagnostics: Diagnostic[];
  /** The text of old files that are not on disk, by the path shown for them. */
  sources?: Map<string, string>;
}

/** Of an old definition's faults, only errors matter: nobody can heed a warning there. */
export function faultyBaseline(against: string, found: Diagnostic[]): Baseline {
  const errors = found.filter(({ severity }) => severity === "error");
  return { diagnostics: [diagnostic("baseline-unreadable", { against, reason: "it has errors." }), ...errors] };
}
