// `npm run dev` runs this anew after each change in src/.
import { spawnSync } from "node:child_process";

const { status } = spawnSync("npm run --silent generate", { shell: true, stdio: "inherit" });
if (status === 0) await import("./src/main.ts");
