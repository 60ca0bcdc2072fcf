import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { eventOf, eventually, hasNats, join, lettersOf, natsFor, topic } from "./nats-setup.js";

const dead = (cause = "no") => ({ kind: "dead", cause });

describe.runIf(hasNats).concurrent("delivery", () => {
  test("of 20 queued events of 1 s each, with an ack wait of 3 s, none runs twice or waits in the process", async (t) => {
    const nats = await natsFor(t);
    const [broker, operator] = [await nats.open({ ackWaitMs: 3000, startAt: "oldest" }), await nats.operator()];
    const ids = Array.from({ length: 20 }, (_, i) => `e${i}`);
    for (const id of ids) await broker.publish(eventOf(id));
    const group = await join(broker, { concurrency: 4, handle: () => setTimeout(1000) });
    await eventually(async () => {
      const [{ num_ack_pending, ack_floor }] = await operator.listConsumers();
      t.expect.soft(num_ack_pending).toBeLessThanOrEqual(8);
      expect(ack_floor.stream_seq).toBe(20);
    });
    expect(group.ids).toEqual(ids);
  });

  test("a handler may outlast the ack wait, even one that an operator shortened", async (t) => {
    const nats = await natsFor(t);
    const [broker, operator] = [await nats.open(), await nats.operator()];
    await (await join(broker)).close();
    const [{ name }] = await operator.listConsumers();
    await operator.consumers.update("lembas_events", name, { ack_wait: 1.5e9 });
    const group = await join(broker, { handle: () => setTimeout(4000) });
    await broker.publish(eventOf("a"));
    await eventually(async () => expect((await operator.listConsumers())[0].ack_floor.stream_seq).toBe(1));
    expect(group.ids).toEqual(["a"]);
  });

  test("retries wait as long as they are told, less or more than the ack wait", async (t) => {
    const broker = await (await natsFor(t)).open({ ackWaitMs: 1000 });
    const times = [];
    const handle = (_, attempt) => {
      times.push(performance.now());
      return attempt < 3 ? { kind: "retry", delayMs: [300, 2000][attempt - 1] } : dead();
    };
    await join(broker, { handle });
    await broker.publish(eventOf("a"));
    await eventually(async () => expect(await lettersOf(broker)).toMatchObject([{ attempts: 3 }]));
    expect(times[1] - times[0]).toBeGreaterThan(280);
    expect(times[2] - times[1]).toBeGreaterThan(1980);
  });

  test("two edits of one row are both delivered, and one id stored twice is delivered once", async (t) => {
    const broker = await (await natsFor(t)).open();
    const group = await join(broker);
    for (const id of ["a/1 é\r\n", "a/1 é\r\n", "a/2"]) await broker.publish(eventOf(id, '{"row":1}'));
    await eventually(() => expect(group.ids).toEqual(["a/1 é\r\n", "a/2"]));
  });

  test("names that look alike to NATS stay apart", async (t) => {
    const broker = await (await natsFor(t)).open();
    const names = ["a.b", "a_b", "A_b", "a b", "*", ">", "", "日本", "../x", "x".repeat(300), "x".repeat(301)];
    const groups = await Promise.all(names.map((name) => join(broker, { name })));
    const topics = await Promise.all(names.map((topic) => join(broker, { topic })));
    await broker.publish(eventOf("all"));
    for (const [i, topic] of names.entries()) await broker.publish({ id: `${i}`, topic, data: "{}" });
    await eventually(() =>
      expect([...groups, ...topics].map(({ ids }) => ids)).toEqual([
        ...names.map(() => ["all"]),
        ...names.map((_, i) => [`${i}`]),
      ]),
    );
  });

  test("an event that is too large fails at once; the largest that fits can be a dead letter and be replayed", async (t) => {
    const nats = await natsFor(t, { config: "max_payload: 2048" });
    const broker = await nats.open({ publishTimeoutMs: 60_000 });
    const sizes = [];
    await join(broker, { handle: ({ data }) => (sizes.push(data.length) === 1 ? dead("語".repeat(2000)) : undefined) });
    await expect(broker.publish(eventOf("a", "é".repeat(984)))).rejects.toThrow(
      "The event has 1968 bytes, and the NATS server's max_payload leaves room for 1967.",
    );
    const event = eventOf("a", "x".repeat(1967));
    await broker.publish(event);
    await eventually(async () => expect(await lettersOf(broker)).toHaveLength(1));
    const [letter] = await lettersOf(broker);
    expect([letter.message, letter.cause]).toEqual([event, "語".repeat(500)]);
    expect(await broker.replay(letter.id)).toBe(true);
    await eventually(() => expect(sizes).toEqual([1967, 1967]));
  });

  test("a full stream refuses an event, drops none, and takes it once there is room", async (t) => {
    const nats = await natsFor(t);
    const broker = await nats.open({ maxBytes: 3000, publishTimeoutMs: 1000, startAt: "oldest" });
    const [a, b, c] = ["a", "b", "c"].map((id) => eventOf(id, "x".repeat(1000)));
    for (const event of [a, b]) await broker.publish(event);
    await expect(broker.publish(c)).rejects.toThrow("lembas_events is full");
    await (await nats.operator()).streams.update("lembas_events", { max_bytes: 10_000 });
    await broker.publish(c);
    const group = await join(broker);
    await eventually(() => expect(group.ids).toEqual(["a", "b", "c"]));
  });

  test("a stream that fills up keeps its oldest event, whatever the size of the last", async (t) => {
    const nats = await natsFor(t);
    const operator = await nats.operator();
    const fill = async (size) => {
      const broker = await nats.open({ prefix: `p${size}`, maxBytes: 2000, publishTimeoutMs: 500 });
      const publishMany = async () => {
        for (let i = 0; i < 40; i++) await broker.publish(eventOf(`e${i}`, "x".repeat(size)));
      };
      await expect(publishMany()).rejects.toThrow("did not store");
      expect((await operator.streams.info(`p${size}_events`)).state.first_seq).toBe(1);
    };
    await Promise.all([10, 40, 70, 100, 130, 160].map(fill));
  });

  test("an event is kept until its dead letter can be stored", async (t) => {
    const nats = await natsFor(t);
    const operator = await nats.operator();
    await operator.streams.add({
      name: "lembas_dead",
      subjects: ["lembas.dead.>"],
      max_msgs_per_subject: 1,
      discard: "new",
      max_bytes: 200,
    });
    const broker = await nats.open();
    const group = await join(broker, { handle: () => dead() });
    await broker.publish(eventOf("a"));
    await eventually(() => expect(group.errors).toEqual([expect.stringContaining("of event a was not stored")]));
    expect((await operator.listConsumers())[0].num_ack_pending).toBe(1);
    await operator.streams.update("lembas_dead", { max_bytes: -1 });
    await eventually(async () => expect((await operator.listConsumers())[0].num_ack_pending).toBe(0));
    expect([group.ids, (await lettersOf(broker)).length]).toEqual([["a"], 1]);
  });

  test("instances of GROUP * share a letter, which stays while none runs; replays at once queue it once", async (t) => {
    const nats = await natsFor(t);
    const broker = await nats.open();
    const failing = await Promise.all([1, 2].map(() => join(broker, { everyInstance: true, handle: () => dead() })));
    await broker.publish(eventOf("a"));
    await eventually(() => expect(failing.map(({ ids }) => ids)).toEqual([["a"], ["a"]]));
    await Promise.all(failing.map(({ close }) => close()));
    const [letter, ...others] = await lettersOf(broker);
    expect(others).toEqual([]);
    await expect(broker.replay(letter.id)).rejects.toThrow("no instance of the group mail is running");
    const group = await join(broker, { everyInstance: true });
    expect(await Promise.all([broker.replay(letter.id), broker.replay(letter.id)])).toContain(true);
    await broker.publish(eventOf("b"));
    await eventually(() => expect(group.ids).toEqual(["a", "b"]));
    expect([await lettersOf(broker), await broker.replay("*")]).toEqual([[], false]);
  });

  test("names and letters are stored in the format of version 1", async (t) => {
    const nats = await natsFor(t);
    const [broker, operator] = [await nats.open(), await nats.operator()];
    await join(broker);
    const [{ name, config }] = await operator.listConsumers();
    expect([name, config.filter_subject]).toEqual([
      "mail_OrderService_place-ccced424d83cd68e0d8a",
      "lembas.event.OrderService_place-57ef163c5a98c4f30920.*",
    ]);
    const id = "0123456789abcdef0123";
    await operator.connection.request(`lembas.dead.data.${id}`, "{}");
    await operator.connection.request(
      `lembas.dead.letter.${id}`,
      `{"version":1,"eventId":"a","topic":"${topic}","group":"mail","everyInstance":false,"attempts":2,"cause":"no"}`,
    );
    expect(await lettersOf(broker)).toEqual([
      { id, message: eventOf("a"), group: "mail", attempts: 2, cause: "no", time: expect.any(Date) },
    ]);
  });
});
