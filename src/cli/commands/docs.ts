import { type Command, Option } from "commander";
import { addOutputOptions, examples } from "../options.js";
import { addServeOptions, type PreviewFlags, parseTarget, startPreview } from "../preview.js";
import { writeTargets } from "../write-targets.js";

export function addDocs(program: Command): void {
  const command = program
    .command("docs")
    .description("write an OpenAPI document, or serve an explorer for it")
    .argument("[inputs...]", "definitions, or folders of them (default: the config's)")
    .addOption(new Option("--format <format>", "the document's format").choices(["yaml", "json"]).default("yaml"));
  addServeOptions(addOutputOptions(command), "serve an explorer page, and write nothing", 9001)
    .option("--target <url>", "the running gateway that the explorer calls", parseTarget)
    .addHelpText(
      "after",
      examples(
        "docs calculator.ts",
        "docs users.ts orders.ts --format json",
        "docs calculator.ts --serve --target http://localhost:9000",
      ),
    )
    .action((files: string[], flags: PreviewFlags & { format: "yaml" | "json" }) =>
      flags.serve
        ? startPreview("serveDocs", files, flags)
        : writeTargets(files, flags, [{ target: "docs", format: flags.format }]),
    );
}
