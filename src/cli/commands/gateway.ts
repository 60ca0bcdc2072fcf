import type { Command } from "commander";
import { configOption, examples, type OutputFlags, outOption } from "../options.js";
import { writeTargets } from "../write-targets.js";

export function addGateway(program: Command): void {
  program
    .command("gateway")
    .alias("server")
    .description("write only the gateway")
    .argument("<files...>", "the service definitions")
    .addOption(outOption())
    .addOption(configOption())
    .addHelpText("after", examples("gateway calculator.ts", "gateway api/calculator.ts --out server/gen"))
    .action((files: string[], flags: OutputFlags) => writeTargets(files, flags, ["gateway"]));
}
