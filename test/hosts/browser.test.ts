import cors from "cors";
import { beforeAll, describe, expect, test } from "vitest";
import { bundleForBrowser, requireChromium, useBrowser } from "../support/browser.js";
import { listen, listenRaw } from "../support/service.js";
import { createApp } from "./app.js";
import { clientScenarios } from "./client-scenarios.js";

describe.runIf(requireChromium())("Chromium", () => {
  const open = useBrowser();
  let depotGateway;
  let script;
  beforeAll(async () => {
    const app = await createApp();
    app.write({ "page.js": 'import { makeCall } from "./calls.ts"; globalThis.makeCall = makeCall;' });
    script = (await bundleForBrowser(app.path("page.js"))).code;
    ({ depotGateway } = await app.import("gateway.ts"));
  });

  /** Serves one page, on another site than the gateway's 127.0.0.1. */
  async function site(html: () => string) {
    const { url } = await listenRaw((_, response) => {
      response.setHeader("content-type", "text/html; charset=utf-8").end(html());
    });
    return url.replace("127.0.0.1", "localhost");
  }

  async function makeCall(...args) {
    const page = await open(await site(() => `<script type="module">${script}</script>`));
    return page.evaluate((args) => globalThis.makeCall(...args), args);
  }

  describe("the generated client, with a gateway on another origin", () => {
    const use = [cors({ origin: /^http:\/\/localhost:\d+$/ })];
    clientScenarios(() => listen(depotGateway(), { use }), makeCall);

    test("without CORS, a call never reaches the handler", async () => {
      const reached = [];
      const middleware = [(request, ctx, next) => reached.push(request) && next(request, ctx)];
      const { url } = await listen(depotGateway({ middleware }));
      expect(await makeCall("multipart", url, "")).toMatch(/^Threw .* gave no answer/);
      expect(reached).toEqual([]);
    });
  });

  test.each([
    ["is refused", false, { status: 403, message: expect.stringContaining("trustedOrigins") }],
    ["passes if its origin is trusted", true, { sum: 7 }],
  ])("a form posted from another site %s", async (_, trusted, expected) => {
    let action;
    const origin = await site(
      () => `<form method="post" action="${action}"><input name="a" value="5"><input name="b" value="2"><button>Add`,
    );
    const { url } = await listen(depotGateway({ trustedOrigins: trusted ? [origin] : [] }));
    action = `${url}/DepotService.add`;
    const page = await open(origin);
    const [response] = await Promise.all([page.waitForResponse(action), page.click("button")]);
    expect([response.status(), await response.json()]).toEqual([trusted ? 200 : 403, expected]);
  });
});
