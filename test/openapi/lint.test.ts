import { expect, test } from "vitest";
import { exampleFiles } from "../support/examples.js";
import { createProject } from "../support/project.js";
import { run } from "../support/run.js";
import { writeDocument } from "./documents.js";
import { fixtures } from "./fixtures.js";
import { npmTool } from "./tools.js";

const redocly = npmTool("redocly");

// The strict set makes every warning an error. A definition cannot name a licence.
const config = "extends: [recommended-strict]\ntelemetry: off\nrules:\n  info-license: off\n";

test.runIf(redocly)("Redocly finds nothing in the document of any fixture or example, or of all together", async () => {
  const definitions = {
    ...fixtures,
    "shop.ts": exampleFiles("shop")["shop.ts"],
    "calculator.ts": exampleFiles("calculator")["calculator.ts"],
  };
  const project = createProject({ ...definitions, "redocly.yaml": config });
  const files = Object.keys(definitions);
  const documents = [await writeDocument(project, files, "json", { name: "all" })];
  for (const file of files) documents.push(await writeDocument(project, [file], "yaml"));

  const env = { REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true", NO_COLOR: "1" };
  const { code, stdout, stderr } = await run(redocly, ["lint", "--format=stylish", ...documents], {
    cwd: project.root,
    env,
  });
  expect(code, stdout + stderr).toBe(0);
  expect((stdout + stderr).match(/validated in/g)).toHaveLength(documents.length);
});
