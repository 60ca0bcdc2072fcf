// Every message and extension that was generated into gen/.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";

const folder = new URL("gen/", import.meta.url);
const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".gen.types.js"));
const modules = files.map((file) => createRequire(folder)(`./${file}`));

export const types = modules.flatMap(Object.values).filter((value) => value.decode ?? value.extendee);
