import { run, succeeds } from "../support/run.js";
import { filesIn, testScenarios } from "./suite.js";

testScenarios(async (project) => {
  project.write(filesIn("runners/ts"));
  await project.compile();
  return (...args) => succeeds(run(process.execPath, ["runner.js", ...args], { cwd: project.root }));
});
