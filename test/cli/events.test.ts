import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { nkeys } from "@nats-io/transport-node";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { natsBroker } from "../../dist/entries/nats.js";
import { startNats } from "../support/nats.js";
import { createProject } from "../support/project.js";
import { repoRoot, run, runCli, succeeds } from "../support/run.js";
import { requireTool } from "../support/tools.js";

const events = (args, env = {}) => runCli(["events", ...args], { env: { NATS_URL: undefined, ...env } });
const records = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const failure = (code, text) => ({ code, stdout: "", stderr: expect.stringContaining(text) });

describe.runIf(requireTool("nats-server", "apt-get install nats-server"))("lembas events", () => {
  let nats;
  beforeAll(async () => {
    nats = await startNats();
  });
  afterAll(() => nats.stop());

  /** Leaves a dead letter for each group, which handles whatever comes after that. */
  async function failOnce(prefix, groups, cause = "down") {
    const broker = await natsBroker({ servers: nats.url, prefix });
    onTestFinished(() => broker.close());
    const handled = [];
    for (const [topic, name] of groups) {
      let failed = false;
      const handle = async () => {
        if (failed) handled.push(`${topic} ${name}`);
        const outcome = failed ? { kind: "handled" } : { kind: "dead", cause };
        failed = true;
        return outcome;
      };
      const subscription = await broker.subscribe({ topic, name, everyInstance: false });
      await subscription.consume({ concurrency: 1, handle, onError: console.error });
    }
    for (const topic of new Set(groups.map(([topic]) => topic)))
      await broker.publish({ id: topic, topic, data: cause });
    await vi.waitFor(async () => {
      const letters = [];
      for await (const letter of broker.deadLetters()) letters.push(letter);
      expect(letters).toHaveLength(groups.length);
    }, 10_000);
    return { handled, cli: (...args) => events([...args, "--prefix", prefix], { NATS_URL: nats.url }) };
  }

  test("lists, filters and replays to the group that failed alone", async () => {
    const { handled, cli } = await failOnce("shop", [
      ["A.x", "mail"],
      ["A.x", "stock"],
      ["A.y", "mail"],
    ]);
    const found = records(await succeeds(cli("dead", "--json", "--group", "mail", "--event", "A.x")));
    const [id, time] = [expect.any(String), expect.stringMatching(/Z$/)];
    expect(found).toEqual([
      { id, event: "A.x", eventId: "A.x", group: "mail", attempts: 1, cause: "down", time, data: "down" },
    ]);

    expect(await cli("replay", "nope", found[0].id, found[0].id)).toEqual({
      code: 1,
      stdout: `replayed ${found[0].id}\n1 dead letter replayed\n`,
      stderr: "error: There is no dead letter nope.\n",
    });
    await vi.waitFor(() => expect(handled).toEqual(["A.x mail"]), 5000);
    expect(records(await succeeds(cli("replay", "--all", "--group", "mail", "--json")))).toEqual([
      { id, replayed: true },
    ]);
    await vi.waitFor(() => expect(handled).toEqual(["A.x mail", "A.y mail"]), 5000);
    expect(await succeeds(cli("dead"))).toMatch(
      /^\w{20} {2}\S+Z {2}A\.x -> stock {2}1 attempt\n {2}down\n1 dead letter\n$/,
    );
  });

  test("text from an event stays text", async () => {
    const cause = "a\u001b[2J\nb\u009b\u202e";
    const { cli } = await failOnce("text", [["A.x", "g\u0007"]], cause);
    const [text, json] = [await succeeds(cli("dead")), await succeeds(cli("dead", "--json"))];
    expect(text).toContain("g\\u0007  1 attempt\n  a\\u001b[2J\\u000ab\\u009b\\u202e\n");
    expect(text + json).toMatch(/^[ -~\n]+$/);
    expect(records(json)).toMatchObject([{ cause, data: cause }]);
  });

  test("a prefix that was never used is an error, and makes no streams", async () => {
    for (const _ of [1, 2]) {
      expect(await events(["dead", "--servers", nats.url, "--prefix", "slip"])).toEqual(
        failure(1, "NATS has no stream"),
      );
    }
  });

  test("a wrong call is refused", async () => {
    expect(await events(["dead"])).toEqual(failure(2, "--servers"));
    for (const [args, text] of [
      [["replay"], "either the ids"],
      [["replay", "a", "--all"], "either the ids"],
      [["replay", "a", "--group", "g"], "need --all"],
      [["dead", "--tls-cert", "a"], "go together"],
      [["dead", "--servers", ""], "empty address"],
    ]) {
      expect(await events(args, { NATS_URL: nats.url })).toEqual(failure(2, text));
    }
    expect(await events(["dead", "--creds", "no.creds"], { NATS_URL: nats.url })).toEqual(
      failure(1, "--creds cannot be read"),
    );
  });

  test("a server that is down, or has no JetStream, is an error that shows no password", async () => {
    const plain = await startNats({ jetstream: false });
    onTestFinished(() => plain.stop());
    expect(await events(["dead", "--servers", plain.url])).toEqual(failure(1, "JetStream is off"));
    await plain.kill();
    const result = await events(["dead", "--servers", plain.url.replace("//", "//ann:secret@")]);
    expect(result).toEqual(failure(1, `error: Could not connect to NATS at ${plain.url}`));
    expect(result.stderr).not.toContain("secret");
  });

  test.runIf(requireTool("openssl", "apt-get install openssl"))("credentials and TLS files are used", async () => {
    const user = nkeys.createUser();
    const block = (name, text) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
    const creds = block("NATS USER JWT", "a.b.c") + block("USER NKEY SEED", Buffer.from(user.getSeed()).toString());
    const project = createProject({ "user.creds": creds });
    const [cert, key] = [project.path("cert.pem"), project.path("key.pem")];
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost";
    await succeeds(run("openssl", [...request.split(" "), "-out", cert, "-keyout", key]));
    const secure = await startNats({
      config: `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true }
        authorization { users: [{ nkey: ${user.getPublicKey()} }] }`,
    });
    onTestFinished(() => secure.stop());
    const dead = ["dead", "--servers", secure.url];
    const tls = ["--tls-ca", cert, "--tls-cert", cert, "--tls-key", key];
    const signed = ["--creds", project.path("user.creds")];
    expect(await events([...dead, ...signed])).toEqual(failure(1, "certificate"));
    expect(await events([...dead, ...tls])).toEqual(failure(1, "Authorization"));
    // Only a client that was let in learns this.
    expect(await events([...dead, ...tls, ...signed])).toEqual(failure(1, "NATS has no stream"));
  });

  test("without the NATS client, it says what to install", async () => {
    const folder = mkdtempSync(join(tmpdir(), "lembas-bare-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const name of ["dist", "package.json"]) cpSync(join(repoRoot, name), join(folder, name), { recursive: true });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(join(repoRoot, "node_modules/commander"), join(folder, "node_modules/commander"), "junction");
    const result = await run(process.execPath, [
      join(folder, "dist/cli/main.js"),
      "events",
      "dead",
      "--servers",
      nats.url,
    ]);
    expect(result).toEqual(failure(1, "npm install @nats-io/transport-node @nats-io/jetstream"));
  });
});
