import { execFileSync } from "node:child_process";
import { inspect, isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { RandomSource } from "../../../src/runtime/protobuf/random-source.js";
import { bufPath, requirePeer, requireProtobufTools } from "../../support/protobuf-tools.js";
import { generateSchemas } from "./schemas.js";

const { project, pb, two, three, edition, known } = await generateSchemas();
const types = [two.All, three.All, edition.All].map((type) => [type.fullName, type]);
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);

/** A message of @bufbuild/protobuf in our shape, which lacks only its type's name and its empty oneofs. */
function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(plain);
  const entries = Object.entries(value).filter(([key, held]) => key !== "$typeName" && (key !== "choice" || held.case));
  return Object.fromEntries(entries.map(([key, held]) => [key, plain(held)]));
}

/** Vitest's own comparison takes minutes to show how large messages differ, so this names the first place. */
function expectSame(actual: unknown, expected: unknown, place: string | number) {
  if (isDeepStrictEqual(actual, expected)) return;
  if (actual instanceof Object && expected instanceof Object) {
    const [left, right] = [new Map(Object.entries(actual)), new Map(Object.entries(expected))];
    for (const key of [...left.keys(), ...right.keys()]) expectSame(left.get(key), right.get(key), `${place}.${key}`);
  }
  throw new Error(`With seed ${place}: ${inspect(actual, { depth: 0 })} is not ${inspect(expected, { depth: 0 })}`);
}

describe.skipIf(!requireProtobufTools())("beside @bufbuild/protobuf", () => {
  test.each(types)("random messages of %s mean the same in both directions", (name, type) => {
    const peer = requirePeer("@bufbuild/protobuf");
    const { FileDescriptorSetSchema } = requirePeer("@bufbuild/protobuf/wkt");
    const file = `${name.split(".")[0]}.proto`;
    const set = execFileSync(bufPath, ["build", project.path(file), "--as-file-descriptor-set", "-o", "-"]);
    const schema = peer.createFileRegistry(peer.fromBinary(FileDescriptorSetSchema, set)).getMessage(name);
    for (const seed of seeds(25)) {
      const message = pb.randomMessage(type, { seed });
      const theirs = peer.fromBinary(schema, type.encode(message));
      expectSame(plain(theirs), message, seed);
      const bytes = peer.toBinary(schema, theirs);
      expectSame(type.decode(bytes), message, seed);
      expect(pb.size(type, message)).toBe(bytes.length);
    }
  });
});

test.each(types)("damaged bytes of %s give a clear error, or a message that survives a round trip", (_, type) => {
  const random = new RandomSource(7);
  const outcomes = { read: 0, refused: 0 };
  for (const seed of seeds(10)) {
    const whole = pb.randomMessage(type, { seed });
    const few = Object.entries(whole).filter(([, value]) => JSON.stringify(value, sizeOnly).length < 200);
    const valid = type.encode(type.create(Object.fromEntries(few.filter(() => random.below(4) === 0))));
    for (let round = 0; round < 60; round++) {
      const bytes = valid.slice(0, random.below(5) ? undefined : random.below(valid.length));
      for (let hits = random.below(3); hits >= 0; hits--) bytes[random.below(bytes.length)] = random.below(256);
      let message: object;
      try {
        message = type.decode(bytes);
      } catch (error) {
        expect(String(error)).toMatch(
          /^SyntaxError: The bytes are not a valid message: .+, at byte \d+\.$|^TypeError: The required field \S+ is missing\.$/,
        );
        outcomes.refused++;
        continue;
      }
      expectSame(type.decode(pb.encodeDeterministic(type, message)), message, seed);
      expect(pb.dump(bytes)).toMatch(/^\d|^$/);
      outcomes.read++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(30);
});

function sizeOnly(_: string, value: unknown) {
  return typeof value === "bigint" || value instanceof Uint8Array ? 0 : value;
}

describe("randomMessage", () => {
  test("depends on the seed alone", () => {
    const bytes = (seed: number) => Buffer.from(two.All.encode(pb.randomMessage(two.All, { seed }))).toString("hex");
    expect(bytes(3)).toBe(bytes(3));
    expect(new Set([0, 1, 2, -1, 2 ** 40].map(bytes)).size).toBe(5);
    expect(() => bytes(0.5)).toThrow("The seed must be a whole number.");
  });

  test("reaches every field and the edges of a type, and stays small", () => {
    const messages = seeds(150).map((seed) => pb.randomMessage(three.Small, { seed }));
    expect(new Set(messages.flatMap(Object.keys)).size).toBe(three.Small.descriptor.fields.length);
    expect(messages.map(({ count }) => count)).toEqual(expect.arrayContaining([0, -1, 2 ** 31 - 1, -(2 ** 31)]));
    expect(Math.max(...messages.map((message) => pb.size(three.Small, message)))).toBeLessThan(20_000);
  });

  test("is valid in JSON, well-known types included", () => {
    for (const type of [known.Known, two.All])
      for (const seed of seeds(type === two.All ? 5 : 100)) {
        const message = pb.randomMessage(type, { seed });
        expectSame(pb.fromJson(type, pb.toJson(type, message)), message, seed);
      }
  });

  test("says so when a type can have no message", () => {
    expect(() => pb.randomMessage(two.Endless)).toThrow("There can be no two.Endless");
  });
});
