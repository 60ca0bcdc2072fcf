import type { Origin } from "./code.js";

/** An imported name, and how the file spells it. */
export interface Import extends Origin {
  readonly as: string;
}

/** All that the printer needs to know of a target language. */
export interface Language {
  /** Keywords, and the built-in names that generated code relies on. */
  readonly reserved: ReadonlySet<string>;
  /** What starts a line comment. */
  readonly comment: string;
  /** Makes `text` a legal identifier, reserved or not. */
  identifier(text: string): string;
  /** A string literal, on one line. */
  string(text: string): string;
  /** The doc comment for these lines, which hold no control character. */
  docs(lines: readonly string[]): string;
  /** The import statements. */
  imports(imports: readonly Import[]): string;
}
