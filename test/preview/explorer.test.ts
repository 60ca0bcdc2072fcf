import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { requireChromium, useBrowser } from "../support/browser.js";
import { createProject } from "../support/project.js";
import { listenRaw } from "../support/service.js";
import { rawCall, startPreview } from "./start.js";

const definition = (elsewhere = "") => `export interface SumService {
  /**
   * Adds.
   *
   * Takes a List<User>, <b id="marked">bold</b> </script><script>window.marked = 1</script> ![logo](${elsewhere}/logo.png)
   */
  add(request: { a: number; b: number }): Promise<{ total: number }>;
}`;

async function start(command, source, ...flags) {
  const server = await startPreview(createProject({ "api.ts": source }), command, ...flags);
  onTestFinished(server.stop);
  return server;
}

/** A server with no CORS, which records what reaches it. */
async function recorder() {
  const calls = [];
  const { url } = await listenRaw(async (request, response) => {
    calls.push({ url: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(200, { "Content-Type": "application/json", "Access-Control-Allow-Origin": "null" });
    response.end('{"total":4242}');
  });
  return { url, calls };
}

describe.runIf(requireChromium())("in a browser", () => {
  const open = useBrowser();

  /** Makes the one call. `foreign` is every request that the page tried to make to another origin. */
  async function tryIt(url) {
    const page = await open("about:blank");
    const foreign = [];
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== url) foreign.push(request.url());
    });
    await page.goto(url);
    await page.locator(".opblock-summary-control").click();
    await page.getByRole("button", { name: "Execute" }).click();
    const reply = await page.locator(".live-responses-table .highlight-code").innerText();
    return { page, foreign, reply };
  }

  test("the mock's explorer calls the mock, and asks no other origin for anything", async () => {
    const { foreign, reply } = await tryIt((await start("mock", definition())).url);
    expect(reply).toContain('"total": 1');
    expect(foreign).toEqual([]);
  });

  test("the explorer calls its target, keeps comments as text, and loads nothing that they name", async () => {
    const [target, elsewhere] = [await recorder(), await recorder()];
    const { url } = await start("docs", definition(elsewhere.url), "--target", `${target.url}/base/`);
    const { page, foreign, reply } = await tryIt(url);
    expect(reply).toContain('"total": 4242');
    expect(target.calls.map((call) => call.url)).toEqual(["/base/SumService.add"]);
    expect(Object.keys(JSON.parse(target.calls[0].body))).toEqual(["a", "b"]);
    expect(await page.locator(".opblock-description").first().innerText()).toContain('List<User>, <b id="marked">');
    expect(await page.evaluate("window.marked")).toBeUndefined();
    // The browser reports the image as tried, and the policy keeps it from being sent.
    expect(foreign.filter((each) => each !== `${elsewhere.url}/logo.png`)).toEqual([]);
    expect(elsewhere.calls).toEqual([]);
  });
});

test("only the explorer's page can use the proxy, and only to reach the target", async () => {
  const [target, elsewhere] = [await recorder(), await recorder()];
  const { url } = await start("docs", definition(), "--target", target.url);
  const path = "/_lembas/target/a";
  const mark = { "x-lembas-explorer": "1" };
  const refused = await Promise.all([
    rawCall(url, { path }),
    rawCall(url, { path, headers: { ...mark, origin: elsewhere.url } }),
    rawCall(url, { path, headers: { ...mark, host: "rebound.test", origin: "http://rebound.test" } }),
    rawCall(url, { path: "/_lembas/openapi.json", headers: { host: "rebound.test" } }),
    rawCall(url, { path, method: "OPTIONS", headers: { origin: elsewhere.url } }),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
  expect(target.calls).toEqual([]);

  const astray = `//${new URL(elsewhere.url).host}/a`;
  const headers = { ...mark, cookie: "other=app", authorization: "Bearer t" };
  const reply = await rawCall(url, { path: `/_lembas/target${astray}`, headers });
  expect(target.calls).toMatchObject([{ url: astray, headers: { authorization: "Bearer t" } }]);
  expect(target.calls[0].headers.cookie).toBeUndefined();
  expect(reply.headers["access-control-allow-origin"]).toBeUndefined();
  expect(elsewhere.calls).toEqual([]);
});

test("a target that does not answer is a 502 that names it", async () => {
  const target = await listenRaw((request) => request.socket.destroy());
  const { url } = await start("docs", definition(), "--target", target.url);
  const { status, body } = await rawCall(url, { path: "/_lembas/target/a", headers: { "x-lembas-explorer": "1" } });
  expect([status, body]).toEqual([502, expect.stringContaining(`${target.url} did not answer`)]);
});
