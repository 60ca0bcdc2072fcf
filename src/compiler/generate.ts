import { dirname, join, resolve } from "node:path";
import { type Diagnostic, diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";
import { relativePath } from "./files.js";
import { type Input, type ReadOptions, readInputs } from "./read.js";
import { defaultTargets, type Target, targets } from "./targets.js";
import { type Output, type Written, writeOutputs } from "./write.js";

export interface GenerateOptions extends ReadOptions {
  targets?: readonly Target[];
  /** The output folder. By default, `gen` beside each definition. */
  out?: string;
}

/** Reads, checks, emits and writes. If any input has an error, nothing is written for any of them. */
export async function generate(options: GenerateOptions): Promise<{ files: Written[]; diagnostics: Diagnostic[] }> {
  const read = await readInputs(options);
  const emitted = await emitOutputs(read.inputs, options);
  const diagnostics = [...read.diagnostics, ...emitted.diagnostics];
  if (hasErrors(diagnostics)) return { files: [], diagnostics };
  const written = writeOutputs(emitted.outputs, options.cwd);
  return { files: written.files, diagnostics: [...diagnostics, ...written.diagnostics] };
}

async function emitOutputs(
  inputs: Input[],
  { cwd, out, targets: chosen = defaultTargets }: GenerateOptions,
): Promise<{ outputs: Output[]; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  const outputs = new Map<string, Output & { source: string }>();
  const emitters = inputs.length === 0 ? [] : await Promise.all(chosen.map((target) => targets[target]()));
  for (const { file, definition, importEnding } of inputs) {
    const folder = out === undefined ? join(dirname(file), "gen") : resolve(cwd, out);
    const emitOptions = { sourceFolder: relativePath(folder, dirname(file)), importEnding, params: {} };
    const source = relativePath(cwd, file);
    for (const { path: name, text } of emitters.flatMap((emit) => emit(definition, emitOptions))) {
      const path = join(folder, name);
      // Names that differ only in case or accent encoding are one file on macOS and Windows.
      const key = path.normalize().toLowerCase();
      const earlier = outputs.get(key);
      if (earlier === undefined) {
        outputs.set(key, { path, text, source });
      } else {
        const params = { first: earlier.source, second: source, path: relativePath(cwd, path) };
        diagnostics.push(diagnostic("output-conflict", params));
        break;
      }
    }
  }
  return { outputs: [...outputs.values()], diagnostics };
}
