import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { listen, listenRaw } from "../support/service.js";
import { createApp } from "./app.js";
import { clientScenarios } from "./client-scenarios.js";
import { gatewayScenarios } from "./gateway-scenarios.js";
import { requireRuntime, runtimes } from "./runtimes.js";

let app;
beforeAll(async () => {
  app = await createApp();
});

test("the app compiles with .ts import endings", async () => {
  expect(app.read("gen/api.gen.gateway.ts")).toContain('"../api.ts"');
  await app.compile("--erasableSyntaxOnly");
});

for (const [runtime, start] of Object.entries(runtimes)) {
  describe.runIf(requireRuntime(runtime))(runtime, () => {
    let host;
    beforeAll(async () => {
      host = await start(app);
    });
    afterAll(() => host?.stop());

    describe("as the gateway's host", () => gatewayScenarios(() => host.url));

    describe("as the client's host", () => {
      const makeCall = async (name, target, elsewhere) => {
        const body = JSON.stringify({ name, target, elsewhere });
        return (await fetch(`${host.url}/make-call`, { method: "POST", body })).json();
      };
      clientScenarios(async () => listen((await app.import("gateway.ts")).depotGateway()), makeCall);

      test("a POST that may have arrived is not repeated", async () => {
        const { url } = await listenRaw((request) => request.socket.destroy());
        expect(await makeCall("countTries", url, url)).toEqual([503, 1]);
      });

      test("a POST whose connection was refused is retried, where the runtime tells", async () => {
        const gone = await listenRaw(() => {});
        await new Promise((resolve) => gone.close(resolve));
        expect(await makeCall("countTries", gone.url, gone.url)).toEqual([503, runtime === "workerd" ? 1 : 3]);
      });
    });

    test("printed no error or warning through all that", () => {
      // Deno prints this notice once for any program that reads a request's signal.
      const output = host.output().replace(/^Deno\.serve: request\.signal aborts .*\n/m, "");
      expect(output.trim().split("\n")).toEqual([expect.stringContaining(host.url)]);
    });
  });
}
