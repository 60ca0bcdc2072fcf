import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { EmitFailure } from "../../emitters/emitter.js";
import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";
import type { Location } from "../../model/source.js";
import { callsIn, reasonOf, syntaxPlace, type Template } from "./template.js";

let failedLoads = 0;

/** Loads a module that exports a function. `text` is what the file holds now, and `shown` its name in messages. */
export async function loadModule(file: string, text: string, shown: string): Promise<Template> {
  const real = realpathSync(file);
  // Node keeps a module, or its failure, by URL for good, and keeps CommonJS by path as well.
  const url = `${pathToFileURL(real)}?${createHash("sha256").update(text).digest("hex")}-${failedLoads}`;
  delete createRequire(real).cache[real];
  const locate = (error: unknown): Location => ({ line: 1, column: 1, ...callsIn(error, [url, real])[0], file });

  let exported: unknown;
  try {
    exported = defaultOf(await import(url));
  } catch (error) {
    failedLoads++;
    const syntax = error instanceof SyntaxError ? syntaxFault(file, error) : undefined;
    throw new EmitFailure(syntax ?? diagnostic("template-failed", { reason: reasonOf(error) }, locate(error)));
  }
  // A default export that was compiled to CommonJS lies one level deeper.
  const run = typeof exported === "function" ? exported : defaultOf(exported);
  if (typeof run !== "function") throw new EmitFailure(diagnostic("template-no-function", { file: shown }));
  return { run: (context) => run(context), locate };
}

function defaultOf(exports: unknown): unknown {
  return typeof exports === "object" && exports !== null && "default" in exports ? exports.default : undefined;
}

/** The syntax error of an ES module holds no place; only `node --check` tells it. */
function syntaxFault(file: string, error: SyntaxError): Diagnostic | undefined {
  const { status, stderr } = spawnSync(process.execPath, ["--no-warnings", "--check", file], { encoding: "utf8" });
  const place = status === 1 ? syntaxPlace(stderr) : undefined;
  return place && diagnostic("template-syntax", { reason: reasonOf(error) }, { ...place, file });
}
