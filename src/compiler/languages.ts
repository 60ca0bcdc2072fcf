import type { ReadResult } from "../readers/reader.js";
import type { Config } from "./config/parse.js";

/** A language that definitions are written in. */
export interface Language {
  endings: string[];
  /** Reads all of a run's files in this language together, given by absolute path. */
  read: (files: string[], config: Config) => Promise<ReadResult[]>;
}

/** Each reader is loaded only when a file needs it. */
export const languages: Language[] = [
  {
    endings: [".ts", ".mts", ".cts", ".tsx"],
    async read(files, config) {
      const { TypeScriptReader } = await import("../readers/typescript/reader.js");
      const reader = new TypeScriptReader({ mappings: config.types });
      try {
        return reader.read(files);
      } finally {
        reader.close();
      }
    },
  },
];
