import type { Command } from "commander";
import { configOption, examples, type OutputFlags, outOption } from "../options.js";
import { writeTargets } from "../write-targets.js";

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("write the gateway and the client")
    .argument("<files...>", "the service definitions")
    .addOption(outOption())
    .addOption(configOption())
    .addHelpText("after", examples("generate calculator.ts", "generate src/orders.ts src/stock.ts --out src/api"))
    .action((files: string[], flags: OutputFlags) => writeTargets(files, flags));
}
