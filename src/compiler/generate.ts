import { dirname, join, resolve } from "node:path";
import { EmitFailure } from "../emitters/emitter.js";
import { type Diagnostic, diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";
import { relativePath } from "./files.js";
import { type Input, type ReadOptions, readInputs } from "./read.js";
import { defaultTargets, loadTarget, type Target } from "./targets.js";
import { type Output, type Written, writeOutputs } from "./write.js";

export interface GenerateOptions extends ReadOptions {
  targets?: readonly Target[];
  /** The output folder. By default, `gen` beside each definition. */
  out?: string;
  params?: Readonly<Record<string, string>>;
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
  { cwd, out, params, targets = defaultTargets }: GenerateOptions,
): Promise<{ outputs: Output[]; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  const outputs = new Map<string, Output & { source: string }>();
  const clashing = new Set<string>();
  for (const target of inputs.length === 0 ? [] : targets) {
    try {
      const generator = await loadTarget(target, cwd);
      for (const { file, definition, importEnding } of "all" in generator ? inputs.slice(0, 1) : inputs) {
        const chosen = target.out ?? out;
        const folder = chosen === undefined ? join(dirname(file), "gen") : resolve(cwd, chosen);
        const options = {
          sourceFolder: relativePath(folder, dirname(file)),
          importEnding,
          params: { ...params, ...target.params },
        };
        const source = relativePath(cwd, file);
        const files =
          "all" in generator
            ? generator.all(
                inputs.map((input) => input.definition),
                options,
              )
            : generator.each(definition, options);
        for (const { path: name, text } of files) {
          const path = join(folder, name);
          // Names that differ only in case or accent encoding are one file on macOS and Windows.
          const key = path.normalize().toLowerCase();
          const earlier = outputs.get(key);
          if (earlier === undefined) outputs.set(key, { path, text, source });
          // Several definitions may each bring the same support file.
          else if ((earlier.text !== text || earlier.path !== path) && !clashing.has(source)) {
            clashing.add(source);
            diagnostics.push(
              diagnostic("output-conflict", { first: earlier.source, second: source, path: relativePath(cwd, path) }),
            );
          }
        }
      }
    } catch (error) {
      if (!(error instanceof EmitFailure)) throw error;
      diagnostics.push(...error.diagnostics);
    }
  }
  return { outputs: [...outputs.values()], diagnostics };
}
