import { spawnSync } from "node:child_process";

/** Git could not be run, or refused. The message is its own. */
export class GitFailure extends Error {}

/** A git hook sets these for the folder that it starts in, and they are wrong for any other. */
const inherited = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** Runs git with no shell, and gives its output. Every call in this file only reads. */
function git(cwd: string, args: string[], input = ""): Buffer {
  const env = { ...process.env, ...inherited, GIT_OPTIONAL_LOCKS: "0" };
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, env, input, maxBuffer: Infinity });
  if (status === 0) return stdout;
  if (error && status === null) throw new GitFailure(`git could not be run (${error.message}).`);
  throw new GitFailure(
    String(stderr)
      .trim()
      .split("\n")[0]
      ?.replace(/^fatal: /, ""),
  );
}

export function repositoryRoot(folder: string): string {
  return String(git(folder, ["rev-parse", "--show-toplevel"])).replace(/\r?\n$/, "");
}

/** The id of the commit that a ref names, if it names one. */
export function commitOf(root: string, ref: string): string | undefined {
  // No ref starts with a dash, and git would take it for an option. One that starts with a caret is a negation.
  if (/^[-^]/.test(ref)) return undefined;
  try {
    return String(git(root, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`])).trim();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

export interface TreeEntry {
  kind: "file" | "link" | "submodule";
  id: string;
  /** From the repository's root, with forward slashes. */
  path: string;
}

export function treeOf(root: string, commit: string): TreeEntry[] {
  return records(git(root, ["ls-tree", "-r", "-z", "--full-tree", commit])).map((record) => {
    const tab = record.indexOf("\t");
    const [mode, , id = ""] = record.slice(0, tab).split(" ");
    const kind = mode === "120000" ? "link" : mode === "160000" ? "submodule" : "file";
    return { kind, id, path: record.slice(tab + 1) };
  });
}

/** The ignored files of the work tree. A folder that is ignored whole is one entry. */
export function ignoredPaths(root: string): string[] {
  return records(git(root, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]));
}

/** Gives each entry with its content, fetching them in batches. */
export function* contentsOf(root: string, entries: TreeEntry[]): Generator<[TreeEntry, Buffer]> {
  const batchSize = 1000;
  for (let first = 0; first < entries.length; first += batchSize) {
    const batch = entries.slice(first, first + batchSize);
    const output = git(root, ["cat-file", "--batch"], batch.map(({ id }) => `${id}\n`).join(""));
    let offset = 0;
    for (const entry of batch) {
      const start = output.indexOf("\n", offset) + 1;
      const size = Number(output.toString("latin1", offset, start).split(" ")[2]);
      if (Number.isNaN(size)) throw new GitFailure(`the repository lacks the content of ${entry.path}.`);
      yield [entry, output.subarray(start, start + size)];
      offset = start + size + 1;
    }
  }
}

function records(output: Buffer): string[] {
  return String(output).split("\0").slice(0, -1);
}
