import { dirname, join, resolve } from "node:path";
import { EmitFailure, type EmitOptions, type OutputFile } from "../emitters/emitter.js";
import { type Diagnostic, diagnostic } from "../model/diagnostics/diagnostic.js";
import type { ProtoFile } from "../model/protobuf.js";
import { relativePath } from "./files.js";
import type { Input } from "./read.js";
import { loadTarget, type Target } from "./targets.js";
import type { Output } from "./write.js";

/** An output, and the definition that it comes from as messages name it. */
type Sourced = Output & { source: string };

/** The `.proto` files whose types have been made, by output folder. */
type TypesDone = Map<string, Set<ProtoFile>>;

/** Makes every target's files in memory. Paths in the targets start from `cwd`. */
export async function emitOutputs(
  inputs: readonly Input[],
  targets: readonly Target[],
  cwd: string,
): Promise<{ outputs: Output[]; diagnostics: Diagnostic[] }> {
  const diagnostics: Diagnostic[] = [];
  const outputs = new Map<string, Sourced>();
  const typesDone: TypesDone = new Map();
  const clashing = new Set<string>();
  for (const target of inputs.length === 0 ? [] : targets) {
    try {
      for (const output of await emitTarget(inputs, target, cwd, typesDone)) {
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

async function emitTarget(
  inputs: readonly Input[],
  target: Target,
  cwd: string,
  typesDone: TypesDone,
): Promise<Sourced[]> {
  const generator = await loadTarget(target, cwd);
  const served = inputs.filter(({ definition }) => "template" in target || definition.services.length > 0);
  const definitions = served.map((input) => input.definition);
  const run = (input: Input, folder: string, source: string, emit: (options: EmitOptions) => OutputFile[]): Sourced[] =>
    emit({
      sourceFolder: relativePath(folder, source),
      importEnding: input.importEnding,
      params: target.params ?? {},
    }).map(({ path, text }) => ({ path: join(folder, path), text, source: relativePath(cwd, input.file) }));

  const outputs = ("all" in generator ? served.slice(0, 1) : served).flatMap((input) => {
    const { out, below } = placeOf(input, target, cwd);
    return "all" in generator
      ? run(input, out, dirname(input.file), (options) => generator.all(definitions, options))
      : run(input, join(out, below), dirname(input.file), (options) => generator.each(input.definition, options));
  });
  const typed = isTypeScript(target) ? inputs.filter(({ definition }) => definition.protobuf) : [];
  if (typed.length === 0) return outputs;

  const { emitTypesFiles } = await import("../emitters/protobuf/types-files.js");
  const types = typed.flatMap((input) => {
    const { root, out } = placeOf(input, target, cwd);
    const done = typesDone.get(out) ?? new Set();
    typesDone.set(out, done);
    return run(input, out, root, (options) => emitTypesFiles(input.definition, options, done));
  });
  return [...types, ...outputs];
}

/** The output of a `.proto` file lies as far `below` the output folder as the file does below its root. */
function placeOf(
  { file, definition }: Input,
  target: Target,
  cwd: string,
): { root: string; out: string; below: string } {
  const folders = definition.protobuf?.files[0]?.path.split("/").slice(0, -1) ?? [];
  const root = resolve(dirname(file), ...folders.map(() => ".."));
  return {
    root,
    out: target.out === undefined ? join(root, "gen") : resolve(cwd, target.out),
    // A client in another language places itself, so that all share one source folder and one core.
    below: "target" in target && target.target === "client" && !isTypeScript(target) ? "" : folders.join("/"),
  };
}

function isTypeScript(target: Target): boolean {
  if ("template" in target || target.target === "docs") return false;
  return target.target !== "client" || (target.language ?? "ts") === "ts";
}
