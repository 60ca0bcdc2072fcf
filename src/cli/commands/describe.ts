import type { Command } from "commander";
import { type ConfigFlag, configOption, examples, includeOption } from "../options.js";

export function addDescribe(program: Command): void {
  program
    .command("describe")
    .description("print what Lembas reads, as JSON")
    .argument("<file>", "a service definition")
    .addOption(configOption())
    .addOption(includeOption())
    .addHelpText("after", examples("describe calculator.ts", "describe calculator.ts > calculator.json"))
    .action(describe);
}

async function describe(file: string, { config, include }: ConfigFlag): Promise<void> {
  const [{ readInputs }, { report }] = await Promise.all([import("../../compiler/read.js"), import("../report.js")]);
  const { inputs, diagnostics } = await readInputs({
    files: [file],
    cwd: process.cwd(),
    config,
    include,
    filesOnly: true,
  });
  await report(diagnostics);
  for (const { definition } of inputs) process.stdout.write(`${JSON.stringify(definition, null, 2)}\n`);
}
