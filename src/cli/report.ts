import { type Diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";

/** Prints diagnostics to standard error, and sets exit code 1 if one is an error: 2 if the call named no input. */
export async function report(diagnostics: readonly Diagnostic[], sources?: ReadonlyMap<string, string>): Promise<void> {
  if (diagnostics.length === 0) return;
  const { renderDiagnostics } = await import("../compiler/render.js");
  const colour = process.stderr.isTTY === true && process.stderr.hasColors();
  process.stderr.write(renderDiagnostics(diagnostics, { cwd: process.cwd(), colour, sources }));
  if (hasErrors(diagnostics)) process.exitCode = diagnostics.some(({ code }) => code === "no-input") ? 2 : 1;
}
