import { resolve } from "node:path";
import { type Diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";
import { emitOutputs } from "./emit.js";
import { type Dependencies, type ReadOptions, readInputs } from "./read.js";
import { type Plan, planTargets } from "./targets.js";
import { checkOutputs, type Written, writeOutputs } from "./write.js";

export interface GenerateOptions extends ReadOptions, Plan {
  /** Write nothing, and report each file that is stale or missing as an error. */
  check?: boolean;
}

export interface Generated {
  files: Written[];
  diagnostics: Diagnostic[];
  dependencies: Dependencies;
}

/** Reads, checks, emits and writes. If any input has an error, nothing is written for any of them. */
export async function generate(options: GenerateOptions): Promise<Generated> {
  const { cwd } = options;
  const { inputs, config, dependencies, diagnostics: read } = await readInputs(options);
  const targets = planTargets(options, config);
  for (const target of targets) if ("template" in target) dependencies.files.add(resolve(cwd, target.template));
  const emitted = await emitOutputs(inputs, targets, cwd);
  const diagnostics = [...read, ...emitted.diagnostics];
  if (hasErrors(diagnostics)) return { files: [], diagnostics, dependencies };
  const written = (options.check ? checkOutputs : writeOutputs)(emitted.outputs, cwd);
  return { files: written.files, diagnostics: [...diagnostics, ...written.diagnostics], dependencies };
}
