import { type Command, Option } from "commander";
import { clientLanguages, isClientLanguage } from "../../compiler/targets.js";
import { addOutputOptions, examples, type OutputFlags } from "../options.js";
import { writeTargets } from "../write-targets.js";

interface ClientFlags extends OutputFlags {
  language: string;
}

export function addClient(program: Command): void {
  const command = program
    .command("client")
    .description("write only a client")
    .argument("[inputs...]", "definitions, or folders of them (default: the config's)")
    .addOption(
      new Option("-l, --language <name>", "its language")
        .choices([...clientLanguages, "openapi", "swagger"])
        .default("ts"),
    );
  addOutputOptions(command)
    .addHelpText("after", examples("client calculator.ts", "client api/calculator.ts --language ts --out web/gen"))
    .action((files: string[], flags: ClientFlags) =>
      writeTargets(files, flags, [
        isClientLanguage(flags.language) ? { target: "client", language: flags.language } : { target: "docs" },
      ]),
    );
}
