import type { Diagnostic } from "../model/diagnostics/diagnostic.js";
import type { Location } from "../model/source.js";
import { excerpt, printable } from "./excerpt.js";
import { readText, relativePath } from "./files.js";

export interface RenderOptions {
  /** Paths are shown from here. */
  cwd: string;
  colour: boolean;
  /** The text of files that are not on disk, by path. */
  sources?: ReadonlyMap<string, string>;
}

const styles = { error: "1;31", warning: "1;33", bold: "1", dim: "2" };

/**
 * Words diagnostics for a terminal, file by file and in line order, and closes with their count. Their locations must
 * hold absolute paths. Empty when there are none.
 */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], { cwd, colour, sources }: RenderOptions): string {
  if (diagnostics.length === 0) return "";
  const paint = (style: keyof typeof styles, text: string): string =>
    colour ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;
  const sourceLine = sourceLines(sources);

  const blocks = diagnostics.toSorted(byPlace).map(({ code, severity, message, fix, location }) => {
    const place = location && `${printable(relativePath(cwd, location.file))}:${location.line}:${location.column}:`;
    const cause = `${paint(severity, `${severity}:`)} ${printable(message)} ${paint("dim", `[${code}]`)}`;
    const lines = [place ? `${paint("bold", place)} ${cause}` : cause];
    const source = location && sourceLine(location);
    if (location && source !== undefined) {
      const { text, caret } = excerpt(source, location.column);
      const number = String(location.line);
      lines.push(`  ${paint("dim", `${number} |`)} ${text}`.trimEnd());
      lines.push(`  ${paint("dim", `${" ".repeat(number.length)} |`)} ${" ".repeat(caret)}${paint(severity, "^")}`);
    }
    lines.push(`  ${paint("bold", "fix:")} ${printable(fix)}`);
    return lines.join("\n");
  });
  return `${blocks.join("\n\n")}\n\n${count(diagnostics)}\n`;
}

function byPlace({ location: a }: Diagnostic, { location: b }: Diagnostic): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

function count(diagnostics: readonly Diagnostic[]): string {
  const parts = ["error", "warning"].flatMap((severity) => {
    const { length } = diagnostics.filter((entry) => entry.severity === severity);
    return length === 0 ? [] : [`${length} ${severity}${length === 1 ? "" : "s"}`];
  });
  return parts.join(", ");
}

/** Makes a function that gives the line at a location, reading each file once. */
function sourceLines(sources: RenderOptions["sources"]): (location: Location) => string | undefined {
  const files = new Map<string, string[]>();
  return ({ file, line }) => {
    if (!files.has(file)) {
      try {
        files.set(file, (sources?.get(file) ?? readText(file)).split(/\r\n|[\n\r\u2028\u2029]/));
      } catch {
        // The message stands without its source line.
        files.set(file, []);
      }
    }
    return files.get(file)?.[line - 1];
  };
}
