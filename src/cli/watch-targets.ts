import { relativePath } from "../compiler/files.js";
import type { Generated, GenerateOptions } from "../compiler/generate.js";
import { watch } from "../compiler/watch/watch.js";
import { hasErrors } from "../model/diagnostics/diagnostic.js";
import { report } from "./report.js";

/** Generates on every change until SIGINT or SIGTERM, which end it with exit code 0. */
export async function watchTargets(options: GenerateOptions): Promise<void> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  process.once("SIGINT", stop).once("SIGTERM", stop);

  const onBuild = async ({ files, diagnostics }: Generated): Promise<void> => {
    await report(diagnostics);
    const written = files
      .filter(({ changed }) => changed)
      .map(({ path }) => `wrote ${relativePath(options.cwd, path)}\n`);
    const state = hasErrors(diagnostics) ? "failed" : "up to date";
    process.stdout.write(`${written.join("")}${state}; watching for changes\n`);
  };
  await watch(options, { onBuild, onError: console.error, signal: stopping.signal });
  process.exitCode = 0;
}
