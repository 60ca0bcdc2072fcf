import assert from "node:assert";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { createGateway } from "../../dist/entries/index.js";
import { buildApi, echoHandler, listen } from "../support/service.js";
import { fieldsOf, objectOf, prelude, randomType } from "./random-types.js";

const seed = Number(process.env.SEED ?? 20_261);
const types = fc.sample(fieldsOf(randomType(3)).map(objectOf), { seed, numRuns: 80 });
let api;
let gateway;

beforeAll(async () => {
  const aliases = types.map((type, i) => `export type T${i} = ${type.source};`);
  const methods = types.map(
    (_, i) => `post${i}(request: T${i}): Promise<T${i}>;\n/** GET /t${i} */\nget${i}(request: T${i}): Promise<T${i}>;`,
  );
  api = await buildApi(`${prelude}${aliases.join("\n")}\nexport interface EchoService {\n${methods.join("\n")}\n}`);
  gateway = createGateway({ services: [api.bindEchoService(echoHandler())] });
});

test.each(["post", "get"])("a value of a random type comes back the same from a %s route", async (verb) => {
  const client = new api.EchoServiceClient((await listen(gateway)).url);
  for (const [i, type] of types.entries()) {
    const property = fc.asyncProperty(type.values, async (value) => {
      assert.deepStrictEqual(await client[verb + i](value), value, type.source);
    });
    await fc.assert(property, { seed, numRuns: 15 });
  }
});

test("a value that is spoilt in one place is a 400 that names the place", async () => {
  let json;
  const spy = (url, init) => {
    json = JSON.parse(init.body);
    return gateway.fetch(new Request(url, init));
  };
  const client = new api.EchoServiceClient("http://gateway.test", { fetch: spy });
  for (const [i, type] of types.entries()) {
    const property = fc.asyncProperty(type.values, fc.nat(), async (value, choice) => {
      await client[`post${i}`](value);
      const faults = type.faults(json);
      const { path, wrong } = faults[choice % faults.length];
      const body = JSON.stringify(replaced(json, path, wrong));
      const reply = await gateway.fetch(
        new Request(`http://gateway.test/EchoService.post${i}`, { method: "POST", body }),
      );
      const { status, details } = await reply.json();
      expect({ status, paths: details?.map((detail) => steps(detail.path)) }, `${type.source}\n${body}`).toEqual({
        status: 400,
        paths: [path],
      });
    });
    await fc.assert(property, { seed, numRuns: 15 });
  }
});

function replaced(json, [step, ...rest], wrong) {
  if (step === undefined) return wrong;
  const member = replaced(json[step], rest, wrong);
  return Array.isArray(json) ? json.with(step, member) : { ...json, [step]: member };
}

/** Reads `items[2]["a.b"].sku` back into its steps. */
function steps(path) {
  return [...path.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")\]|[^.[]+/gs)].map(([name, json]) =>
    json ? JSON.parse(json) : name,
  );
}
