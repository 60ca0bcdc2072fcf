// Writes the config's JSON Schema from the built tables of targets and languages.
import { writeFileSync } from "node:fs";
import { configSchema } from "../dist/compiler/config/schema.js";

writeFileSync(new URL("../config.schema.json", import.meta.url), `${JSON.stringify(configSchema, null, 2)}\n`);
