import { extname, resolve } from "node:path";
import { type Diagnostic, diagnostic, hasErrors } from "../model/diagnostics/diagnostic.js";
import { encodeFileSet } from "../readers/proto/descriptors/encode.js";
import type { FileDescriptor } from "../readers/proto/descriptors/types.js";
import { Linker } from "../readers/proto/link/linker.js";
import { linkGroups } from "../readers/proto/roots.js";
import { loadConfig } from "./config/load.js";
import { relativePath } from "./files.js";
import { findInputs } from "./find-inputs.js";
import type { ReadOptions } from "./read.js";
import { writeBytes } from "./write.js";

export interface DescriptorSetOptions extends Pick<ReadOptions, "files" | "cwd" | "config" | "include"> {
  out: string;
  /** Counts the files that are linked together. */
  onProgress?: (done: number, total: number) => void;
}

/** Writes a FileDescriptorSet of the .proto files named, each after those that it imports. On an error, writes nothing. */
export async function writeDescriptorSet(options: DescriptorSetOptions): Promise<Diagnostic[]> {
  const { cwd, out } = options;
  // `--descriptor-set *.proto` would otherwise overwrite the first of the sources.
  if (isProto(out)) return [diagnostic("descriptor-set-over-source", { out })];
  const { config, diagnostics: configFaults } = await loadConfig(cwd, options.config);
  const { files, diagnostics: inputFaults } = findProtoFiles(options.files, cwd);
  let diagnostics = [...configFaults, ...inputFaults];
  if (config === undefined || hasErrors(diagnostics)) return diagnostics;

  const include = options.include?.map((root) => resolve(cwd, root)) ?? config.include;
  const set = new Map<string, FileDescriptor>();
  const owners = new Map<string, string>();
  for (const { roots, inputs } of linkGroups(files, include)) {
    const paths = new Set(inputs.map(({ path }) => path));
    const linked = new Linker(roots).link([...paths], options.onProgress);
    diagnostics = diagnostics.concat(linked.diagnostics);
    for (const { file, path } of inputs) {
      const other = owners.get(path) ?? linked.origins.get(path) ?? file;
      owners.set(path, other);
      if (other === file) continue;
      diagnostics.push(diagnostic("proto-input-shadowed", { path, other }, { file, line: 1, column: 1 }));
    }
    for (const [path, descriptor] of linked.files) if (paths.has(path)) set.set(path, descriptor);
  }
  if (hasErrors(diagnostics)) return diagnostics;
  return [...diagnostics, ...writeBytes(resolve(cwd, out), encodeFileSet(importsFirst(set)), cwd)];
}

function isProto(path: string): boolean {
  return extname(path) === ".proto";
}

function findProtoFiles(names: readonly string[], cwd: string): { files: string[]; diagnostics: Diagnostic[] } {
  const paths = names.map((name) => ({ path: resolve(cwd, name) }));
  const { files: found, diagnostics } = findInputs(paths, cwd, false);
  for (const [path, { named }] of found) {
    if (named && !isProto(path))
      diagnostics.push(diagnostic("descriptor-set-input", { path: relativePath(cwd, path) }));
  }
  const files = [...found.keys()].filter(isProto);
  if (files.length === 0 && diagnostics.length === 0) {
    diagnostics.push(diagnostic("descriptor-set-empty", { folders: [...names] }));
  }
  return { files, diagnostics };
}

/** Each group of files comes linked in that order already, but one group may import from a later one. */
function importsFirst(files: ReadonlyMap<string, FileDescriptor>): FileDescriptor[] {
  const ordered: FileDescriptor[] = [];
  const seen = new Set<string>();
  const add = (path: string): void => {
    const file = files.get(path);
    if (file === undefined || seen.has(path)) return;
    seen.add(path);
    file.dependency.forEach(add);
    ordered.push(file);
  };
  for (const path of files.keys()) add(path);
  return ordered;
}
