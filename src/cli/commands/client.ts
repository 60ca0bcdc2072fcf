import { type Command, Option } from "commander";
import { clientLanguages, isClientLanguage } from "../../compiler/targets.js";
import { addOutputOptions, examples, type OutputFlags } from "../options.js";
import { writeTargets } from "../write-targets.js";

interface ClientFlags extends OutputFlags {
  language: string;
}

const ALIASES = new Map([
  ["javascript", "js"],
  ["node", "js"],
  ["flutter", "dart"],
]);

export function addClient(program: Command): void {
  const command = program
    .command("client")
    .description("write only a client")
    .argument("[inputs...]", "definitions, or folders of them (default: the config's)")
    .addOption(
      new Option("-l, --language <name>", "its language")
        .choices([...clientLanguages, ...ALIASES.keys(), "openapi", "swagger"])
        .default("ts"),
    );
  addOutputOptions(command)
    .addHelpText(
      "after",
      examples(
        "client calculator.ts",
        "client calculator.ts --language go --param package=calc",
        "client api --language js --out web/gen",
      ),
    )
    .action((files: string[], flags: ClientFlags) => {
      const language = ALIASES.get(flags.language) ?? flags.language;
      return writeTargets(files, flags, [
        isClientLanguage(language) ? { target: "client", language } : { target: "docs" },
      ]);
    });
}
