import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { buildRich, expectHealthy, MiB, startRich } from "./server.js";

const GiB = 1024 * MiB;

let api;
beforeAll(async () => {
  api = await buildRich();
});

async function expectSmall(client, annotate) {
  const { peakBytes } = await client.health();
  await annotate(`The server's peak was ${Math.round(peakBytes / MiB)} MiB resident.`);
  expect(peakBytes).toBeLessThan(150 * MiB);
  await expectHealthy(client);
}

describe("with the server under 150 MiB resident", () => {
  test("1 GiB is downloaded", async ({ annotate }) => {
    const { client } = await startRich(api);
    let size = 0;
    let misplaced = 0;
    for await (const chunk of (await client.download({ mebibytes: 1024 })).body) {
      // Each 64 KiB is filled with its own number.
      if (chunk[0] !== Math.floor(size / 65_536) % 256) misplaced++;
      size += chunk.length;
    }
    expect({ size, misplaced }).toEqual({ size: GiB, misplaced: 0 });
    await expectSmall(client, annotate);
  });

  test("1 GiB is uploaded", async ({ annotate }) => {
    const { client } = await startRich(api);
    const chunk = new Uint8Array(MiB);
    async function* body() {
      for (let sent = 0; sent < GiB; sent += MiB) yield chunk;
    }
    expect(await client.upload({ content: { body: body() } })).toBe(GiB);
    await expectSmall(client, annotate);
  });
});

describe("a reader that pauses holds the server back", () => {
  const ITEM = 8192;
  const sources = {
    "a download": { bytes: 65_536, open: async (client) => (await client.download({ mebibytes: 1024 })).body },
    "an event stream": { bytes: ITEM, open: (client) => client.events({ count: GiB / ITEM, id: "x".repeat(ITEM) }) },
  };

  /** How many items the handler has made by the time it stops making more. */
  async function settled(client) {
    for (let before; ; await sleep(100)) {
      const { produced } = await client.health();
      if (produced === before) return produced;
      before = produced;
    }
  }

  test.for(Object.entries(sources))("%s", async ([, { bytes, open }], { annotate }) => {
    const { client } = await startRich(api);
    const iterator = (await open(client))[Symbol.asyncIterator]();
    let read = 0;
    for (const goal of [1, 32 * MiB, 64 * MiB]) {
      while (read < goal) read += (await iterator.next()).value.length ?? ITEM;
      const ahead = (await settled(client)) * bytes - read;
      await annotate(`The server was ${(ahead / MiB).toFixed(1)} MiB ahead.`);
      // What it is ahead by lies in the buffers of the two sockets.
      expect(ahead).toBeLessThan(48 * MiB);
    }
    expect(await client.health()).toMatchObject({ open: 1 });
    await iterator.return();
    await expect.poll(() => client.health(), { timeout: 30_000 }).toMatchObject({ open: 0 });
    await expectSmall(client, annotate);
  });
});
