// Removes what was built from sources that no longer exist, so that it cannot end up in a release.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

for (const file of readdirSync("dist", { recursive: true })) {
  // copy-viewer.js fills this folder.
  if (file.startsWith(join("compiler", "preview", "viewer"))) continue;
  // And copy-protos.js this one.
  if (file.startsWith(join("readers", "proto", "include"))) continue;
  const sources = [file, file.replace(/\.(d\.ts|js)$/, ".ts")];
  if (!sources.some((source) => existsSync(join("src", source)))) {
    rmSync(join("dist", file), { recursive: true, force: true });
  }
}
