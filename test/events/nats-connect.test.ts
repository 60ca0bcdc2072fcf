import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { inspect, promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { natsBroker } from "../../dist/entries/nats.js";
import { repoRoot } from "../support/run.js";
import { requireTool } from "../support/tools.js";
import { eventOf, eventually, hasNats, join, natsFor } from "./nats-setup.js";

const exec = promisify(execFile);
const script = (code, cwd) => exec(process.execPath, ["--input-type=module", "-e", code], { cwd, timeout: 20_000 });
const failureOf = (promise) => promise.then(() => "no failure", inspect);

function folderFor({ onTestFinished }) {
  const folder = mkdtempSync(joinPath(tmpdir(), "lembas-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe.runIf(hasNats).concurrent("connecting", () => {
  test("instances that start at once share one consumer", async (t) => {
    const nats = await natsFor(t);
    const groups = await Promise.all(Array.from({ length: 8 }, async () => join(await nats.open())));
    const broker = await nats.open();
    const ids = Array.from({ length: 100 }, (_, i) => `e${i}`).sort();
    await Promise.all(ids.map((id) => broker.publish(eventOf(id))));
    await eventually(() => expect(groups.flatMap((group) => group.ids).sort()).toEqual(ids));
    expect(await (await nats.operator()).listConsumers()).toHaveLength(1);
  });

  test("an operator's settings are kept and obeyed", async (t) => {
    const nats = await natsFor(t);
    const operator = await nats.operator();
    const stream = { name: "lembas_events", subjects: ["lembas.event.>"], max_age: 3.6e12, max_msg_size: 500 };
    await operator.streams.add({ ...stream });
    await (await join(await nats.open())).close();
    const [{ name }] = await operator.listConsumers();
    const consumer = { ack_wait: 7e9, max_ack_pending: 5, max_batch: 2, max_expires: 5e8 };
    await operator.consumers.update(stream.name, name, consumer);
    const broker = await nats.open({ maxAgeMs: 60_000, ackWaitMs: 1000, publishTimeoutMs: 60_000 });
    const group = await join(broker);
    await broker.publish(eventOf("a"));
    await eventually(() => expect(group.ids).toEqual(["a"]));
    await expect(broker.publish(eventOf("b", "x".repeat(600)))).rejects.toThrow("exceeds maximum allowed");
    expect((await operator.streams.info(stream.name)).config).toMatchObject(stream);
    expect((await operator.listConsumers())[0].config).toMatchObject(consumer);
  });

  test("credentials are taken from options or the address, and never shown", async (t) => {
    const nats = await natsFor(t, { config: 'authorization { user: app, password: "s3cret@" }' });
    const at = (credentials) => ({ servers: nats.server.url.replace("//", `//${credentials}@`) });
    for (const options of [{ user: "app", pass: "s3cret@" }, at("app:s3cret%40")])
      await (await nats.open(options)).publish(eventOf("a"));
    const failures = [await failureOf(nats.open(at("app:s3cre"))), await failureOf(nats.open(at("app:s3cre/t")))];
    await nats.server.kill();
    failures.push(await failureOf(nats.open(at("app:s3cre"))));
    expect(failures).toEqual([
      expect.stringContaining("Authorization Violation"),
      expect.stringContaining("servers[0] must be a URL"),
      expect.stringContaining(`Could not connect to NATS at ${nats.server.url}: connection refused.`),
    ]);
    expect(failures.join()).not.toContain("s3cre");
  });

  test.runIf(requireTool("openssl", "apt-get install openssl"))("TLS is verified", async (t) => {
    const cwd = folderFor(t);
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
    const names = "-subj /CN=nats -addext subjectAltName=IP:127.0.0.1,DNS:localhost";
    await exec("openssl", `${request} ${names}`.split(" "), { cwd });
    const nats = await natsFor(t, { config: `tls { cert_file: "${cwd}/cert.pem", key_file: "${cwd}/key.pem" }` });
    await expect(nats.open()).rejects.toThrow(/self.signed certificate/);
    const broker = await nats.open({ tls: { caFile: `${cwd}/cert.pem` } });
    const group = await join(broker);
    await broker.publish(eventOf("a"));
    await eventually(() => expect(group.ids).toEqual(["a"]));
  });

  test("JetStream being off, and replicas with no cluster, are named", async (t) => {
    await expect((await natsFor(t, { jetstream: false })).open()).rejects.toThrow("JetStream is off");
    await expect((await natsFor(t)).open({ replicas: 3 })).rejects.toThrow("replicas > 1 not supported");
  });

  test("a missing client is named, with the command that installs it", async (t) => {
    const cwd = folderFor(t);
    cpSync(joinPath(repoRoot, "dist/adapters/nats"), cwd, { recursive: true });
    writeFileSync(joinPath(cwd, "package.json"), '{"type":"module"}');
    const code = 'import { natsBroker } from "./nats-broker.js"; await natsBroker({ servers: "127.0.0.1:1" });';
    await expect(script(code, cwd)).rejects.toThrow("npm install @nats-io/transport-node @nats-io/jetstream");
  });

  test("closing records acknowledgements and lets the process end, with a subscription never consumed", async (t) => {
    const nats = await natsFor(t);
    const code = `
      import { natsBroker } from "lembas/nats";
      const broker = await natsBroker({ servers: "${nats.server.url}" });
      await broker.subscribe({ topic: "t", name: "idle", everyInstance: true });
      const subscription = await broker.subscribe({ topic: "t", name: "g", everyInstance: false });
      await broker.publish({ id: "a", topic: "t", data: "{}" });
      await new Promise((got) =>
        subscription.consume({ concurrency: 1, onError: console.log, handle: async () => (got(), { kind: "handled" }) }));
      await broker.close();
      console.log(process.getActiveResourcesInfo().includes("Timeout"));`;
    expect((await script(code, repoRoot)).stdout).toContain("false");
    expect(await (await nats.operator()).listConsumers()).toMatchObject([{ ack_floor: { stream_seq: 1 } }]);
  });
});

test.each([
  [{ servers: [] }, "servers must be one or more addresses"],
  [{ prefix: "a.b" }, "prefix must be"],
  [{ replicas: 0 }, "replicas must be a whole number above 0"],
  [{ startAt: "now" }, "startAt must be"],
  [{ dedupeWindowMs: 100 }, "dedupeWindowMs must be between"],
])("%j is refused", async (options, message) => {
  await expect(natsBroker({ servers: "127.0.0.1:1", ...options })).rejects.toThrow(message);
});
