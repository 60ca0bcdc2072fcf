import type { Command } from "commander";
import type { Diagnostic } from "../../model/diagnostics/diagnostic.js";
import { examples } from "../options.js";

export function addFormat(program: Command): void {
  program
    .command("format")
    .description("tidy .proto files")
    .argument("<files...>", ".proto files")
    .option("-w, --write", "rewrite the files instead of printing them")
    .addHelpText("after", examples("format shop.proto", "format shop/v1/*.proto --write"))
    .action(format);
}

async function format(files: string[], { write = false }: { write?: boolean }): Promise<void> {
  const [{ formatFile }, { printable }, { report }] = await Promise.all([
    import("../../compiler/format-file.js"),
    import("../../compiler/excerpt.js"),
    import("../report.js"),
  ]);
  const diagnostics: Diagnostic[] = [];
  for (const file of new Set(files)) {
    const outcome = formatFile(file, write);
    if ("diagnostics" in outcome) diagnostics.push(...outcome.diagnostics);
    else if (!write) process.stdout.write(outcome.utf8);
    else if (outcome.changed) process.stdout.write(`formatted ${printable(file)}\n`);
  }
  await report(diagnostics);
}
