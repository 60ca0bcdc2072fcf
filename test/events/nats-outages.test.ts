import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { eventOf, eventually, hasNats, join, natsFor } from "./nats-setup.js";

describe.runIf(hasNats).concurrent("outages", () => {
  test("a publish waits for a server that comes back, and reading resumes", async (t) => {
    const nats = await natsFor(t);
    const broker = await nats.open();
    const group = await join(broker);
    await broker.publish(eventOf("a"));
    await eventually(() => expect(group.ids).toEqual(["a"]));
    await nats.server.kill();
    const waiting = broker.publish(eventOf("b"));
    await eventually(() => expect(group.errors).toEqual([expect.stringContaining("keeps trying")]));
    await nats.server.restart();
    await waiting;
    await eventually(() => expect(group.ids).toContain("b"));
  });

  test("a publish fails when the server stays down, and closing does not wait for it", async (t) => {
    const nats = await natsFor(t);
    const broker = await nats.open({ publishTimeoutMs: 500 });
    await join(broker, { everyInstance: true });
    await nats.server.kill();
    await expect(broker.publish(eventOf("a"))).rejects.toThrow("NATS did not store the event within 500 ms");
    await broker.close();
    await expect(broker.publish(eventOf("a"))).rejects.toThrow("the connection is closed");
  });

  test("a deleted consumer is made again from where it was, with the event that awaits a retry", async (t) => {
    const nats = await natsFor(t);
    const [broker, operator] = [await nats.open(), await nats.operator()];
    await broker.publish(eventOf("before"));
    const handle = ({ id }) => (id === "late" ? { kind: "retry", delayMs: 60_000 } : undefined);
    const first = await join(broker, { handle });
    for (const id of ["done", "late"]) await broker.publish(eventOf(id));
    await eventually(() => expect(first.ids).toEqual(["done", "late"]));
    await first.close();
    await eventually(async () => expect((await operator.listConsumers())[0].num_ack_pending).toBe(1));
    const second = await join(broker);
    await operator.consumers.delete("lembas_events", (await operator.listConsumers())[0].name);
    await broker.publish(eventOf("meanwhile"));
    await eventually(() => expect(second.ids).toEqual(["late", "meanwhile"]));
  });

  test("a deleted stream is made again, and read from its start", async (t) => {
    const nats = await natsFor(t);
    const broker = await nats.open();
    await broker.publish(eventOf("before"));
    const groups = [await join(broker), await join(broker, { everyInstance: true })];
    await (await nats.operator()).streams.delete("lembas_events");
    for (const id of ["a", "b", "c"]) await broker.publish(eventOf(id));
    await eventually(() => expect(groups.map(({ ids }) => ids.join())).toEqual(["a,b,c", "a,b,c"]));
  });

  test("a subscriber that was idle for longer than a request lasts still reads", async (t) => {
    const broker = await (await natsFor(t)).open();
    const group = await join(broker);
    await setTimeout(4500);
    await broker.publish(eventOf("a"));
    await eventually(() => expect([group.ids, group.errors]).toEqual([["a"], []]));
  });

  test("an event that a silent subscriber holds goes to another after the ack wait", async (t) => {
    const nats = await natsFor(t);
    const [broker, operator] = [await nats.open({ ackWaitMs: 1000 }), await nats.operator()];
    await (await join(broker)).close();
    await broker.publish(eventOf("a"));
    const [{ name }] = await operator.listConsumers();
    await operator.connection.request(`$JS.API.CONSUMER.MSG.NEXT.lembas_events.${name}`, "1", {
      noMux: true,
      timeout: 5000,
    });
    const attempts = [];
    await join(broker, { handle: (_, attempt) => void attempts.push(attempt) });
    await eventually(() => expect(attempts).toEqual([2]));
  });
});
