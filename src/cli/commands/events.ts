import { type Command, InvalidArgumentError, Option } from "commander";
import type { LetterFlags } from "../events/dead-letters.js";
import { examples } from "../options.js";

export function addEvents(program: Command): void {
  const events = program
    .command("events")
    .description("list and replay the dead letters on NATS")
    .addHelpText("after", examples("events dead --servers nats://localhost:4222", "events replay --help"));

  addLetterOptions(events.command("dead"))
    .description("list the events that a group gave up on")
    .addHelpText("after", examples("events dead", "events dead --group MailService.confirm --json"))
    .action(async (flags: LetterFlags) => (await import("../events/dead-letters.js")).listLetters(flags));

  addLetterOptions(events.command("replay"))
    .description("hand dead letters back to the groups that failed")
    .argument("[id...]", "dead letters, as `events dead` names them")
    .option("--all", "replay all that match --group and --event")
    .addHelpText(
      "after",
      examples("events replay 5f0c1d9e7a3b2c4d6e8f", "events replay --all --event OrderService.place"),
    )
    .action(async (ids: string[], flags: LetterFlags & { all?: boolean }, command: Command) => {
      if (ids.length > 0 === (flags.all === true)) command.error("error: give either the ids of dead letters or --all");
      if (!flags.all && (flags.group ?? flags.event) !== undefined)
        command.error("error: --group and --event need --all");
      await (await import("../events/dead-letters.js")).replayLetters(ids, flags);
    });
}

function addLetterOptions(command: Command): Command {
  const servers = new Option("--servers <urls>", "NATS servers, with commas between them").env("NATS_URL");
  return command
    .addOption(servers.argParser((text) => text.split(",").map((url) => url.trim())).makeOptionMandatory())
    .option("--prefix <name>", "the prefix that natsBroker was given", prefix, "lembas")
    .option("--creds <file>", "a NATS credentials file", nonEmpty)
    .option("--tls-ca <file>", "the authority that signed the server's certificate", nonEmpty)
    .option("--tls-cert <file>", "a client certificate", nonEmpty)
    .option("--tls-key <file>", "the key of the client certificate", nonEmpty)
    .option("--group <name>", "only those of this group", nonEmpty)
    .option("--event <name>", "only those of this Service.method", nonEmpty)
    .option("--json", "print one JSON object on each line")
    .hook("preAction", () => {
      const { servers, tlsCert, tlsKey } = command.opts<LetterFlags>();
      // Not in the option's parser, whose error would show the credentials in an address.
      if (servers.includes("")) command.error("error: --servers or NATS_URL has an empty address");
      if ((tlsCert === undefined) !== (tlsKey === undefined))
        command.error("error: --tls-cert and --tls-key go together");
    });
}

function nonEmpty(value: string): string {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return value;
}

function prefix(value: string): string {
  if (!/^[\w-]{1,32}$/.test(value)) throw new InvalidArgumentError("It must be 1 to 32 letters, digits, - and _.");
  return value;
}
