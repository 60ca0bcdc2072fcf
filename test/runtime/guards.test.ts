import { beforeAll, describe, expect, test, vi } from "vitest";
import { createContext, createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler, hosts, rejection } from "../support/service.js";

let api;
beforeAll(async () => {
  api = await buildApi(`
    /** ROLES staff */
    export interface GroupService {
      list(): Promise<void>;
      /** ROLES admin, group.{group.id}.write */
      rename(request: { group: { id: string } }): Promise<void>;
      /** ROLES org-{org}-read */
      read(org?: string): Promise<void>;
    }
    export interface OpenService {
      poke(): Promise<void>;
      /** GET /peek */
      peek(): Promise<void>;
    }
  `);
});

describe("roles", () => {
  const connect = (authorize, middleware = []) => {
    const handler = vi.fn();
    const service = api.bindGroupService({ list: handler, rename: handler, read: handler });
    return {
      handler,
      client: new api.GroupServiceClient(createGateway({ services: [service], authorize, middleware, onError() {} })),
    };
  };

  test("a service with roles does not start without authorize", () => {
    expect(() => createGateway({ services: [api.bindGroupService(echoHandler())] })).toThrow(
      "GroupService.list has ROLES",
    );
  });

  test("they are filled from the request as middleware left it", async () => {
    const authorize = vi.fn(async () => true);
    const lower = (request, ctx, next) =>
      next(request.group ? { group: { id: request.group.id.toLowerCase() } } : request, ctx);
    const { client, handler } = connect(authorize, [lower]);
    await client.list();
    await client.rename({ group: { id: "Ä-7_B" } });
    expect(authorize.mock.calls.map(([, roles]) => roles)).toEqual([["staff"], ["admin", "group.ä-7_b.write"]]);
    expect(handler.mock.calls[1][1].route.roles).toEqual(["admin", "group.ä-7_b.write"]);
  });

  test.each(["7.admin", "*", "7,admin", "7:x", "7/x", "7 x", "", "{id}", "7\n", "%2e", "$&"])(
    "the value %j gives no role",
    async (id) => {
      const authorize = vi.fn(() => true);
      await connect(authorize).client.rename({ group: { id } });
      expect(authorize.mock.calls[0][1]).toEqual(["admin"]);
    },
  );

  test.each(["7-admin", undefined])("with no role left for the value %j, authorize is not even asked", async (org) => {
    const authorize = vi.fn(() => true);
    const { client, handler } = connect(authorize);
    expect((await rejection(client.read(org))).status).toBe(403);
    expect([authorize.mock.calls, handler.mock.calls]).toEqual([[], []]);
  });

  test.each([
    [() => false, 403],
    [async () => undefined, 403],
    [() => "admin", 403],
    [() => Promise.reject(new Error("store down")), 500],
  ])("anything but true keeps the handler out (%#)", async (authorize, status) => {
    const { client, handler } = connect(authorize);
    expect((await rejection(client.list())).status).toBe(status);
    expect(handler).not.toHaveBeenCalled();
  });

  test("middleware cannot drop them by making a new context", async () => {
    const { client } = connect(() => false, [(request, _, next) => next(request, createContext())]);
    expect((await rejection(client.list())).status).toBe(403);
  });
});

describe.each(Object.entries(hosts))("the cross-site guard through %s", (_, host) => {
  const cross = { origin: "https://other.example", "sec-fetch-site": "cross-site" };
  const gateway = () =>
    createGateway({ services: [api.bindOpenService(echoHandler())], trustedOrigins: ["https://Shop.example:443/"] });

  test.each([
    [{}, 204],
    [cross, 403],
    [{ ...cross, "content-type": "text/plain;charset=UTF-8" }, 403],
    [{ ...cross, "content-type": "application/x-www-form-urlencoded" }, 403],
    [{ ...cross, "sec-fetch-site": "same-site" }, 403],
    [{ ...cross, "x-request-id": "from-a-proxy", authorization: "Basic YTpi" }, 403],
    [{ origin: "https://other.example" }, 403],
    [{ origin: "null" }, 403],
    [{ ...cross, origin: "https://shop.example" }, 204],
    [{ ...cross, "sec-fetch-site": "same-origin" }, 204],
    [{ ...cross, "content-type": "application/json" }, 204],
    [{ ...cross, "x-rpc-client": "lembas" }, 204],
  ])("a POST with %o is a %d", async (headers, status) => {
    expect((await (await host(gateway()))("/OpenService.poke", { method: "POST", headers })).status).toBe(status);
  });

  test("a GET changes nothing, so it passes", async () => {
    expect((await (await host(gateway()))("/peek", { headers: cross })).status).toBe(204);
  });
});

test("an origin that is the request's own host passes without Sec-Fetch-Site", async () => {
  const send = await hosts.fetch(createGateway({ services: [api.bindOpenService(echoHandler())] }));
  expect((await send("/OpenService.poke", { method: "POST", headers: { origin: "http://gateway.test" } })).status).toBe(
    204,
  );
});

test.each(["*", "shop.example", "https://*.example", "https://shop.example/app"])(
  "%s is no trusted origin",
  (origin) => {
    expect(() => createGateway({ services: [], trustedOrigins: [origin] })).toThrow("whole origins");
  },
);
