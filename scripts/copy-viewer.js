// Copies the explorer's viewer, with its licences, into dist. Its package is no dependency of ours because it brings
// install-time telemetry, which `scarfSettings` in package.json switches off for this repository.
import { copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const from = dirname(createRequire(import.meta.url).resolve("swagger-ui-dist/package.json"));
const to = "dist/compiler/preview/viewer";

mkdirSync(to, { recursive: true });
for (const file of [
  "swagger-ui-bundle.js",
  "swagger-ui-bundle.js.LICENSE.txt",
  "swagger-ui.css",
  "LICENSE",
  "NOTICE",
]) {
  copyFileSync(join(from, file), join(to, file));
}
