import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, diagnostic, hasErrors } from "../../model/diagnostics/diagnostic.js";
import { relativePath, systemFailure } from "../files.js";
import { generate } from "../generate.js";
import { readInputs } from "../read.js";
import type { Target } from "../targets.js";
import { Journal } from "./journal.js";
import { type Layout, layoutOf } from "./layout.js";
import { type Names, serviceNames } from "./names.js";
import { callCommand, startCommands } from "./next-steps.js";
import { installed, ownRoot, packOwnCopy } from "./own-copy.js";
import { packageFiles, sourceFiles } from "./scaffold.js";

export interface CreateOptions {
  name: string;
  cwd: string;
  dir?: string;
  port: number;
  force?: boolean;
}

export interface Created {
  /** Absolute paths. */
  files: string[];
  /** The commands that start the service. */
  start: string[];
  /** The command that calls it. */
  call: string;
}

const GENERATED = ["gateway", "client", "mock"] as const;

/** Writes a runnable service, or changes nothing and says why. */
export async function create(options: CreateOptions): Promise<Created | { diagnostics: Diagnostic[] }> {
  const { cwd, port } = options;
  const names = serviceNames(options.name);
  if ("code" in names) return { diagnostics: [names] };
  const layout = layoutOf(names, cwd, options.dir);
  const { existing, root, sources } = layout;

  const generated = GENERATED.map((target) => join(sources, "gen", `${names.file}.gen.${target}.ts`));
  const files = [
    ...Object.keys(existing ? {} : packageFiles(names, "")).map((file) => join(root, file)),
    ...Object.keys(sourceFiles(names, port, ".js")).map((file) => join(sources, file)),
    ...generated,
  ];
  const paths = files.filter((path) => existsSync(path)).map((path) => relativePath(cwd, path));
  if (paths.length > 0 && !options.force) return { diagnostics: [diagnostic("create-exists", { paths })] };

  const copy = existing && installed("lembas", sources) === ownRoot ? undefined : packOwnCopy();
  if (copy && "code" in copy) return { diagnostics: [copy] };
  const tarball = copy && `vendor/${copy.name}`;

  const journal = new Journal();
  try {
    if (copy && tarball) {
      files.push(join(root, tarball));
      journal.write(join(root, tarball), copy.bytes);
      for (const [file, text] of Object.entries(existing ? {} : packageFiles(names, tarball))) {
        journal.write(join(root, file), text);
      }
    }
    for (const path of generated) journal.expect(path);
    const diagnostics = await writeService(journal, layout, names, port);
    if (!hasErrors(diagnostics)) {
      return { files, start: startCommands(layout, names, cwd, tarball), call: callCommand(names, port) };
    }
    journal.undo();
    return { diagnostics };
  } catch (error) {
    journal.undo();
    const params = { path: relativePath(cwd, journal.current), reason: systemFailure(error).reason };
    return { diagnostics: [diagnostic("create-unwritable", params)] };
  }
}

async function writeService(journal: Journal, layout: Layout, names: Names, port: number): Promise<Diagnostic[]> {
  const write = (importEnding: string): void => {
    for (const [file, text] of Object.entries(sourceFiles(names, port, importEnding))) {
      journal.write(join(layout.sources, file), text);
    }
  };
  const input = { files: [join(layout.sources, `${names.file}.ts`)], cwd: layout.root };
  write(".js");
  // Which tsconfig governs a file, and so how its imports end, can be told only once the file is there.
  if (layout.existing && (await readInputs(input)).inputs[0]?.importEnding === ".ts") write(".ts");
  const targets = GENERATED.map((target): Target => ({ target }));
  return (await generate({ ...input, targets, out: join(layout.sources, "gen") })).diagnostics;
}
