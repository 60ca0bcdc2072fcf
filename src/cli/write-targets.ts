import type { Target } from "../compiler/targets.js";
import type { OutputFlags } from "./options.js";

/** Generates the given targets, or the default ones, and prints what came of it. */
export async function writeTargets(files: string[], flags: OutputFlags, targets?: Target[]): Promise<void> {
  const [{ generate }, { relativePath }, { report }] = await Promise.all([
    import("../compiler/generate.js"),
    import("../compiler/files.js"),
    import("./report.js"),
  ]);
  const cwd = process.cwd();
  const { out, config, template, param: params } = flags;
  const result = await generate({ files, cwd, out, config, params, targets: template ? [{ template }] : targets });
  await report(result.diagnostics);
  for (const { path, changed } of result.files) {
    process.stdout.write(`${changed ? "wrote" : "unchanged"} ${relativePath(cwd, path)}\n`);
  }
}
