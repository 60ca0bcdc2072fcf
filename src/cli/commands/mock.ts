import type { Command } from "commander";
import { addOutputOptions, examples, type OutputFlags } from "../options.js";
import { writeTargets } from "../write-targets.js";

export function addMock(program: Command): void {
  const command = program
    .command("mock")
    .description("write only the mock, or serve example data")
    .argument("<files...>", "the service definitions");
  addOutputOptions(command)
    .addHelpText("after", examples("mock calculator.ts"))
    .action((files: string[], flags: OutputFlags) => writeTargets(files, flags, [{ target: "mock" }]));
}
