import { type Command, Option } from "commander";
import type { Target } from "../../compiler/targets.js";
import { configOption, examples, type OutputFlags, outOption } from "../options.js";
import { writeTargets } from "../write-targets.js";

/** The target for each value of `--language`. */
const languages = { ts: "client" } satisfies Record<string, Target>;

interface ClientFlags extends OutputFlags {
  language: keyof typeof languages;
}

export function addClient(program: Command): void {
  program
    .command("client")
    .description("write only a client")
    .argument("<files...>", "the service definitions")
    .addOption(new Option("-l, --language <name>", "its language").choices(Object.keys(languages)).default("ts"))
    .addOption(outOption())
    .addOption(configOption())
    .addHelpText("after", examples("client calculator.ts", "client api/calculator.ts --language ts --out web/gen"))
    .action((files: string[], flags: ClientFlags) => writeTargets(files, flags, [languages[flags.language]]));
}
