import type { Command } from "commander";
import { addOutputOptions, examples, type OutputFlags } from "../options.js";
import { writeTargets } from "../write-targets.js";

export function addGenerate(program: Command): void {
  const command = program
    .command("generate")
    .description("write the gateway, the client and the mock")
    .argument("<files...>", "the service definitions");
  addOutputOptions(command)
    .addHelpText("after", examples("generate calculator.ts", "generate src/orders.ts src/stock.ts --out src/api"))
    .action((files: string[], flags: OutputFlags) => writeTargets(files, flags));
}
