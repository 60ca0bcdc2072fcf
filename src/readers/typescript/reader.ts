import type { ReadResult, TypeMapping } from "../reader.js";

/** Reads TypeScript definitions. It keeps one compiler process until `close`. */
export class TypeScriptReader {
  constructor(_options: { mappings?: TypeMapping[] } = {}) {}

  read(_files: string[]): ReadResult[] {
    throw new Error("The TypeScript reader is not built yet");
  }

  close(): void {}
}
