import type { Command } from "commander";
import { examples } from "../options.js";

export function addFormat(program: Command): void {
  program
    .command("format")
    .description("print .proto files tidied, with their comments")
    .argument("<files...>", "the .proto files")
    .option("-w, --write", "rewrite the files instead")
    .addHelpText("after", examples("format shop.proto", "format proto/*.proto --write"))
    .action((files: string[], { write }: { write?: boolean }) => format(files, write === true));
}

async function format(files: string[], write: boolean): Promise<void> {
  const [{ formatFiles }, { writeBytes }, { relativePath }, { report }] = await Promise.all([
    import("../../compiler/format.js"),
    import("../../compiler/write.js"),
    import("../../compiler/files.js"),
    import("../report.js"),
  ]);
  const cwd = process.cwd();
  const { formatted, diagnostics } = formatFiles(files, cwd);
  for (const { path, bytes, printed, changed } of formatted) {
    const faults = write && changed ? writeBytes(path, bytes, cwd) : [];
    diagnostics.push(...faults);
    if (faults.length === 0)
      process.stdout.write(write ? `${changed ? "wrote" : "unchanged"} ${relativePath(cwd, path)}\n` : printed);
  }
  await report(diagnostics);
}
