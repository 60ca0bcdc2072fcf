import { type Command, Option } from "commander";
import { addOutputOptions, examples, type OutputFlags } from "../options.js";
import { writeTargets } from "../write-targets.js";

export function addDocs(program: Command): void {
  const command = program
    .command("docs")
    .description("write an OpenAPI document, or serve an explorer for it")
    .argument("<files...>", "the service definitions")
    .addOption(new Option("--format <format>", "the document's format").choices(["yaml", "json"]).default("yaml"));
  addOutputOptions(command)
    .addHelpText("after", examples("docs calculator.ts", "docs users.ts orders.ts --format json"))
    .action((files: string[], flags: OutputFlags & { format: "yaml" | "json" }) =>
      writeTargets(files, flags, [{ target: "docs", format: flags.format }]),
    );
}
