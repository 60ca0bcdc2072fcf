import { type Command, InvalidArgumentError } from "commander";
import { examples } from "../options.js";

interface CreateFlags {
  dir?: string;
  port: number;
  force?: boolean;
}

export function addCreate(program: Command): void {
  program
    .command("create")
    .description("start a new service that is ready to run")
    .argument("<name>", "the service's name: user, User and UserService mean the same")
    .option("--dir <dir>", "where to write it (default: a folder with the service's name)", folder)
    .option("--port <port>", "the port that it listens on", port, 9000)
    .option("--force", "overwrite files that are in the way")
    .addHelpText("after", examples("create user", "create order-history --dir services/orders --port 9001"))
    .action(run);
}

async function run(name: string, flags: CreateFlags): Promise<void> {
  const [{ create }, { relativePath }, { report }] = await Promise.all([
    import("../../compiler/create/create.js"),
    import("../../compiler/files.js"),
    import("../report.js"),
  ]);
  const cwd = process.cwd();
  const result = await create({ name, cwd, ...flags });
  if ("diagnostics" in result) return report(result.diagnostics);
  const lines = [
    ...result.files.map((path) => `wrote ${relativePath(cwd, path)}`),
    "\nStart it:\n",
    ...result.start.map((command) => `  ${command}`),
    "\nThen call it:\n",
    `  ${result.call}\n`,
  ];
  process.stdout.write(lines.join("\n"));
}

function folder(value: string): string {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return value;
}

function port(value: string): number {
  if (/^[1-9]\d*$/.test(value) && Number(value) <= 65535) return Number(value);
  throw new InvalidArgumentError("It must be a whole number from 1 to 65535.");
}
