import cors from "cors";
import { expect, test } from "vitest";
import { listenRaw } from "../support/service.js";

const file = { type: "image/png", length: 300_000, sum: 60_000_000 };
const report = { text: "0123456789", type: "text/csv", fileName: "résumé 1.csv" };

/** What each of the calls in app/calls.ts gives. */
const results = {
  call: { sum: 7 },
  route: { id: "a/b ü", tags: ["x", "y&z"] },
  error: { status: 404, message: "No such item." },
  context: { authorization: "Bearer secret", metadata: { tenant: "nörth" }, traceId: "trace-1" },
  download: report,
  upload: { name: "a.png", ...file },
  uploadBlob: { name: "a.png", ...file },
  uploadStream: { name: "a.png", ...file },
  multipart: { note: "hé", name: "ü.png", ...file },
  redirectHome: report,
  stream: [1, 2, 3, { status: 410, message: "Nothing more to count." }],
};

/**
 * Declares the tests of the generated client on one host. `startGateway` serves the app's gateway for one test, and
 * `makeCall` has the host run the function of that name in app/calls.ts.
 */
export function clientScenarios(
  startGateway: () => Promise<{ url: string }>,
  makeCall: (name: string, target: string, elsewhere: string) => Promise<unknown>,
) {
  test.each(Object.keys(results))("%s", async (name) => {
    const { url } = await startGateway();
    expect(await makeCall(name, url, "")).toEqual(results[name]);
  });

  test("leaving a stream ends its generator", async () => {
    const { url } = await startGateway();
    expect(await makeCall("leaveStream", url, "")).toBe(2);
    await expect.poll(async () => (await fetch(`${url}/ended`)).json(), { timeout: 10_000 }).toEqual(["left"]);
  });

  test("a redirect to another origin carries no credentials or metadata", async () => {
    const { url } = await startGateway();
    const seen = [];
    // It allows every header, so only the client can have kept them back.
    const elsewhere = await listenRaw((request, response) => {
      seen.push(request.headers);
      cors()(request, response, () => response.end("from elsewhere"));
    });
    expect(await makeCall("redirect", url, `${elsewhere.url}/file`)).toBe("from elsewhere");
    expect(JSON.stringify(seen)).not.toMatch(/authorization|secret|x-rpc-values|tenant|trace-1/);
  });

  test("a server that never answers is a 504", async () => {
    const { url } = await startGateway();
    const silent = await listenRaw((request, response) => cors()(request, response, () => {}));
    expect(await makeCall("timeout", url, silent.url)).toBe(504);
  });
}
