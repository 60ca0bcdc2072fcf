import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";
import { systemFailure } from "../files.js";

/** The folder of the copy of Lembas that is running. */
export const ownRoot: string = realpathSync(fileURLToPath(new URL("../../..", import.meta.url)));

interface Manifest {
  version: string;
  files: string[];
  dependencies: Record<string, string>;
}

export function ownManifest(): Manifest {
  return JSON.parse(readFileSync(join(ownRoot, "package.json"), "utf8"));
}

/** The real folder of the package that code in `folder` gets by this name, if there is one. */
export function installed(name: string, folder: string): string | undefined {
  const path = join(folder, "node_modules", name);
  if (existsSync(path)) return realpathSync(path);
  return dirname(folder) === folder ? undefined : installed(name, dirname(folder));
}

/**
 * Packs the running copy, for a project to keep. A path to it would not do: npx's cache is cleared, a clone moves on,
 * and neither is on a teammate's machine. The name holds a digest, as npm takes one path to mean one content.
 */
export function packOwnCopy(): { name: string; bytes: Uint8Array } | Diagnostic {
  const manifest = ownManifest();
  let stage: string | undefined;
  try {
    stage = mkdtempSync(join(tmpdir(), "lembas-"));
    for (const entry of [...manifest.files, "README.md", "LICENSE"]) {
      if (existsSync(join(ownRoot, entry))) cpSync(join(ownRoot, entry), join(stage, entry), { recursive: true });
    }
    // npm runs `prepare` even under --ignore-scripts, and an installed copy has no sources to build.
    const built = { ...manifest, scripts: undefined, devDependencies: undefined };
    writeFileSync(join(stage, "package.json"), `${JSON.stringify(built, null, 2)}\n`);
    // On Windows, only a shell can start npm.
    const { status, stderr, error } = spawnSync("npm pack --loglevel=error --pack-destination=. --no-dry-run", {
      cwd: stage,
      shell: true,
      encoding: "utf8",
    });
    if (status !== 0)
      return diagnostic("create-pack", { reason: error?.message ?? stderr.trim().replace(/\s+/g, " ") });
    const bytes = readFileSync(join(stage, `lembas-${manifest.version}.tgz`));
    const digest = createHash("sha256").update(bytes).digest("hex").slice(0, 8);
    return { name: `lembas-${manifest.version}-${digest}.tgz`, bytes };
  } catch (error) {
    return diagnostic("create-pack", { reason: `${systemFailure(error).reason}.` });
  } finally {
    if (stage !== undefined) rmSync(stage, { recursive: true, force: true });
  }
}
