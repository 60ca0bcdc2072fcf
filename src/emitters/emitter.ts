import type { Definition } from "../model/definition.js";

export interface EmitOptions {
  /** The way from the output folder to the definition's folder, with forward slashes: `..` by default. */
  sourceFolder: string;
  /** The ending that relative imports of TypeScript files take in the user's project. */
  importEnding: ".js" | ".ts";
  /** The `--param` values. */
  params: Readonly<Record<string, string>>;
}

export interface OutputFile {
  /** Relative to the output folder, with forward slashes. */
  path: string;
  text: string;
}

/** Turns a checked definition into files. It reads nothing and writes nothing. */
export type Emitter = (definition: Definition, options: EmitOptions) => OutputFile[];
