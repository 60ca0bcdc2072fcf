import { dirname, join, resolve } from "node:path";
import { EmitFailure } from "../emitters/emitter.js";
import { type Diagnostic, diagnostic } from "../model/diagnostics/diagnostic.js";
import { relativePath } from "./files.js";
import type { Input } from "./read.js";
import { loadTarget, type Target } from "./targets.js";
import type { Output } from "./write.js";

/** An output, and the definition that it comes from as messages name it. */
type Sourced = Output & { source: string };

/** Makes every target's files in memory. Paths in the targets start from `cwd`. */
export async function emitOutputs(
  inputs: readonly Input[],
  targets: readonly Target[],
  cwd: string,
): Promise<{ outputs: Output[]; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  const outputs = new Map<string, Sourced>();
  const clashing = new Set<string>();
  for (const target of inputs.length === 0 ? [] : targets) {
    try {
      for (const output of await emitTarget(inputs, target, cwd)) {
        const { path, text, source } = output;
        // Names that differ only in case or accent encoding are one file on macOS and Windows.
        const key = path.normalize().toLowerCase();
        const earlier = outputs.get(key);
        if (earlier === undefined) outputs.set(key, output);
        // Several definitions may each bring the same support file.
        else if ((earlier.text !== text || earlier.path !== path) && !clashing.has(source)) {
          clashing.add(source);
          const params = { first: earlier.source, second: source, path: relativePath(cwd, path) };
          diagnostics.push(diagnostic(earlier.source === source ? "target-conflict" : "output-conflict", params));
        }
      }
    } catch (error) {
      if (!(error instanceof EmitFailure)) throw error;
      diagnostics.push(...error.diagnostics);
    }
  }
  return { outputs: [...outputs.values()].map(({ path, text }) => ({ path, text })), diagnostics };
}

async function emitTarget(inputs: readonly Input[], target: Target, cwd: string): Promise<Sourced[]> {
  const generator = await loadTarget(target, cwd);
  const definitions = inputs.map((input) => input.definition);
  return ("all" in generator ? inputs.slice(0, 1) : inputs).flatMap(({ file, definition, importEnding }) => {
    const folder = target.out === undefined ? join(dirname(file), "gen") : resolve(cwd, target.out);
    const options = { sourceFolder: relativePath(folder, dirname(file)), importEnding, params: target.params ?? {} };
    const files = "all" in generator ? generator.all(definitions, options) : generator.each(definition, options);
    return files.map(({ path, text }) => ({ path: join(folder, path), text, source: relativePath(cwd, file) }));
  });
}
