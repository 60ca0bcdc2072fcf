import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { parseMarkdown } from "../support/markdown.js";
import { repoRoot } from "../support/run.js";
import { listen } from "../support/service.js";
import { requireTool } from "../support/tools.js";
import { buildDesk, dial } from "./api.js";

// Debian keeps nginx where only root's PATH looks.
process.env.PATH += ":/usr/sbin";

const instance = `
import { setTimeout as sleep } from "node:timers/promises";
import { createGateway } from "lembas";
import { serve } from "lembas/node";
import { bindDeskService } from "./gen/api.gen.gateway.js";

let calls = 0;
const echo = async ({ text }) => {
  if (++calls % 4 === 0) await sleep(20);
  return { text, tags: [String(process.pid)] };
};
const handler = new Proxy({}, { get: () => echo });
const gateway = createGateway({ services: [bindDeskService(handler)] });
await serve(gateway, { host: "127.0.0.1", port: Number(process.argv[2]), closeOnSignals: true });
process.on("exit", () => console.log(calls));
console.log("listening");
`;

let desk;
beforeAll(async () => {
  desk = await buildDesk({ "instance.mjs": instance });
});

function start(command, args) {
  const child = spawn(command, args, { cwd: desk.project.root, stdio: ["ignore", "pipe", "inherit"] });
  let output = "";
  child.stdout.on("data", (data) => {
    output += data;
  });
  const ended = once(child, "close");
  const stop = async () => {
    child.kill("SIGTERM");
    return { code: (await ended)[0], output };
  };
  onTestFinished(stop);
  return { pid: String(child.pid), ready: once(child.stdout, "data"), stop };
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Runs nginx with the manual's configuration, changing only the ports. */
async function startNginx(port, [first, second]) {
  const { blocks } = parseMarkdown(readFileSync(join(repoRoot, "docs/deploying.md"), "utf8"));
  const site = blocks
    .find((block) => block.language === "nginx")
    .code.replace("listen 80;", `listen 127.0.0.1:${port};`)
    .replace(":9001 ", `:${first} `)
    .replace(":9002 ", `:${second} `);
  expect(site).not.toMatch(/listen 80;|:900[12] /);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  desk.project.write({
    "nginx.conf": `daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
      http { access_log off; ${folders.join(" ")} ${site} }`,
  });
  start("nginx", ["-p", desk.project.root, "-c", "nginx.conf", "-e", "error.log"]);
  await expect.poll(() => dial(port), { timeout: 20_000 }).toBeDefined();
}

describe.runIf(requireTool("nginx", "apt-get install nginx"))("behind nginx", () => {
  test("a rolling restart under load loses no POST and repeats none", async () => {
    const [port, ...ports] = await freePorts(3);
    const startInstance = (at) => start(process.execPath, ["instance.mjs", String(at)]);
    const instances = ports.map(startInstance);
    await Promise.all(instances.map(({ ready }) => ready));
    await startNginx(port, ports);

    // A bare client, so that no retry hides a loss.
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    const answeredBy = new Map();
    const failures = [];
    let sent = 0;
    let running = true;
    onTestFinished(() => {
      running = false;
    });
    const load = Array.from({ length: 16 }, async () => {
      while (running && failures.length < 10) {
        const id = String(sent++);
        const call = request({ agent, port, host: "127.0.0.1", method: "POST", path: "/DeskService.echo" });
        const [response] = await once(call.end(JSON.stringify({ text: id })), "response");
        const body = await text(response);
        const note = response.statusCode === 200 ? JSON.parse(body) : undefined;
        if (note?.text === id) answeredBy.set(note.tags[0], (answeredBy.get(note.tags[0]) ?? 0) + 1);
        else failures.push(body);
      }
    });
    const takesLoad = ({ pid }) =>
      expect.poll(() => failures.length > 0 || answeredBy.get(pid) > 200, { timeout: 20_000 }).toBe(true);

    const stopped = [];
    for (const index of [0, 1, 0, 1]) {
      await Promise.all(instances.map(takesLoad));
      stopped.push(await instances[index].stop());
      instances[index] = startInstance(ports[index]);
      await instances[index].ready;
    }
    await Promise.all(instances.map(takesLoad));
    running = false;
    await Promise.all(load);
    stopped.push(...(await Promise.all(instances.map(({ stop }) => stop()))));

    expect(failures, desk.project.read("error.log").replace(/.*Connection refused.*\n/g, "")).toEqual([]);
    expect(stopped.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(stopped.reduce((sum, { output }) => sum + Number(output.split("\n")[1]), 0)).toBe(sent);
  });

  test("uploads and streams pass", async () => {
    const servers = [await listen(desk.gateway()), await listen(desk.gateway())];
    const [port] = await freePorts(1);
    await startNginx(
      port,
      servers.map((server) => server.port),
    );
    const client = desk.client(`http://127.0.0.1:${port}`);
    expect(await client.upload({ name: "a", content: { body: new Blob([new Uint8Array(6e6)]).stream() } })).toBe(6e6);
    const ticks = client.ticks()[Symbol.asyncIterator]();
    expect(await ticks.next()).toEqual({ done: false, value: 1 });
    await ticks.return();
  });
});
