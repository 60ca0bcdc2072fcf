import type { Definition } from "../model/definition.js";
import type { Diagnostic } from "../model/diagnostics/diagnostic.js";
import type { ModuleExport } from "../model/source.js";

/** What came of reading one definition. */
export interface ReadResult {
  /** Absolute. The diagnostics' locations are relative to its folder. */
  file: string;
  /** Absent when there are errors. */
  definition?: Definition;
  diagnostics: Diagnostic[];
  /** Absolute paths of the user's source files and tsconfigs that the result depends on, `file` among them. */
  dependencies: string[];
  /** The ending that the user's tsconfig needs on relative imports. */
  importEnding: ".js" | ".ts";
}

/** A type that the config gives a pair of conversions. On the wire it is what `toJSON` returns. */
export interface TypeMapping {
  type: ModuleExport;
  toJSON: ModuleExport;
  fromJSON: ModuleExport;
  /** The absolute folder that the three modules are resolved from. */
  base: string;
}
