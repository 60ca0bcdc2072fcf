import type { DiagnosticCode, DiagnosticParams } from "../../../model/diagnostics/catalogue.js";
import { type Diagnostic, diagnostic } from "../../../model/diagnostics/diagnostic.js";

export interface Place {
  line: number;
  column: number;
}

const limit = 50;

/** The syntax errors of one file: one a line, since a second mostly follows from the first, and only so many. */
export class Problems {
  readonly diagnostics: Diagnostic[] = [];
  readonly #lines = new Set<number>();
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
  }

  /** Whether reading should stop. */
  get full(): boolean {
    return this.diagnostics.length > limit;
  }

  add<Code extends DiagnosticCode>(code: Code, params: DiagnosticParams[Code], { line, column }: Place): void {
    if (this.full || this.#lines.has(line)) return;
    this.#lines.add(line);
    const location = { file: this.#file, line, column };
    this.diagnostics.push(
      this.diagnostics.length === limit
        ? diagnostic("proto-too-many-errors", { limit }, location)
        : diagnostic(code, params, location),
    );
  }
}

/** Shortens the user's text for a message. */
export function clip(text: string): string {
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}
