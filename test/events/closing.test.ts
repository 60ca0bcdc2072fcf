import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test, vi } from "vitest";
import { memoryBroker } from "../../dist/entries/index.js";
import { run } from "../support/run.js";
import { listen } from "../support/service.js";
import { buildShop, orderOf } from "./api.js";

let shop;
beforeAll(async () => {
  shop = await buildShop();
});

test.for(["gateway", "server"])("a second close of the %s brings forward the end of a delivery", async (kind) => {
  const record = vi.fn(() => new Promise(() => {}));
  const gateway = shop.gateway({ Order: {}, Audit: { record } });
  const closable = kind === "server" ? await listen(gateway) : gateway;
  await gateway.start();
  await new shop.api.OrderServiceClient(gateway).place(orderOf("a"));
  await vi.waitFor(() => expect(record).toHaveBeenCalled());
  const first = closable.close({ timeoutMs: 3_600_000 });
  await sleep(50);
  await Promise.all([first, closable.close({ timeoutMs: 0 })]);
  expect(record.mock.calls[0].at(-1).signal.aborted).toBe(true);
});

test("a call that ends after its gateway has closed leaves no group that fills up", async () => {
  const broker = memoryBroker({ maxEvents: 2, publishTimeoutMs: 50 });
  const closed = shop.gateway({ Order: {}, Cache: {} }, { broker });
  await closed.start();
  await closed.close();
  await new shop.api.OrderServiceClient(closed).place(orderOf("late"));
  const orders = new shop.api.OrderServiceClient(shop.gateway({ Order: {} }, { broker }));
  for (const id of ["a", "b", "c"]) expect((await orders.place(orderOf(id))).id).toBe(id);
});

test("close refuses a time that is no number", async () => {
  await expect(shop.gateway({ Order: {} }).close({ timeoutMs: Number.NaN })).rejects.toThrow("timeoutMs must be");
});

test("a script that fills the memory broker is told so before it ends", async () => {
  const script = `
    import { memoryBroker } from "lembas";
    const broker = memoryBroker({ maxEvents: 1, publishTimeoutMs: 50 });
    await broker.subscribe({ topic: "A.b", name: "g", everyInstance: false });
    for (const id of ["1", "2"]) await broker.publish({ id, topic: "A.b", data: "{}" });`;
  const { stderr } = await run(process.execPath, ["--input-type=module", "-e", script]);
  expect(stderr).toContain("The memory broker is full for the group g");
});
