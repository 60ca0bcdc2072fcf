import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { generateSchemas, hex } from "./schemas.js";

const NAMES = `Record Object Uint8Array Partial class type r m w end tag value key size items depth start group_ setOwn
  WireReader GeneratedMessage messageType readr blankr undefined constructor __proto__ toString`.split(/\s+/);
const fields = (pkg: string) => `
  ${NAMES.map((name, index) => `optional .${pkg}.${name} ${name.replace(/^[A-Z]/, "x$&")} = ${index + 1};`).join("\n")}
  map<int32, .${pkg}.key> keys = 100;
  repeated .${pkg}.i list = 101;
  oneof valueOf { .${pkg}.value case = 102; string new = 103; }`;

const { project, load, pb, two, three } = await generateSchemas({
  "names.proto": `syntax = "proto2"; package names;
    ${NAMES.map((name) => `message ${name} { required int32 constructor = 1; optional bytes class = 2; }`).join("\n")}
    enum i { hasOwnProperty = 0; default = 2; }
    message Uses { ${fields("names")} }`,
  "deep/far.proto": `syntax = "proto2"; package far; import "names.proto"; message r { ${fields("names")} }`,
});
const small = (given: object) => three.Small.create(given);

describe("generated code", () => {
  test("passes the strictest checks, and has the documented types", async () => {
    project.write({
      "use.ts": `
        import { clone, getExtension, randomMessage, setExtension, unpackAny, packAny } from "lembas/protobuf";
        import { marks, priority, Small } from "./gen/two.gen.types.js";
        const message: Small = clone(Small, randomMessage(Small, { seed: 1 }));
        export const found: [bigint | undefined, number[] | undefined, Small | undefined] = [
          getExtension(message, priority), getExtension(message, marks), unpackAny(Small, packAny(Small, message)),
        ];
        setExtension(message, priority, 1n);
        // @ts-expect-error
        setExtension(message, priority, 1);
        // @ts-expect-error
        Small.create({ color: 2 });`,
    });
    await project.compile("--noEmit");
  });

  test("works with awkward names, within a file and from another", async () => {
    const names = await load("names");
    for (const type of [names.Uses, (await load("deep/far")).r])
      for (let seed = 0; seed < 10; seed++) {
        const message = pb.randomMessage(type, { seed });
        expect(type.decode(type.encode(message))).toStrictEqual(message);
        expect(pb.fromJson(type, pb.toJson(type, message))).toStrictEqual(message);
      }
    expect(names.Record$.decode(hex("0801 1200"))).toStrictEqual({ constructor$: 1, class: hex("") });
  });

  test("describes its types", () => {
    const { fields, extensionRanges } = two.Small.descriptor;
    expect([two.Small.fullName, extensionRanges]).toEqual(["two.Small", [{ start: 100, end: 199 }]]);
    expect(fields.slice(5)).toMatchObject([
      {
        number: 6,
        name: "colors",
        label: "list",
        packed: true,
        type: { enum: { fullName: "two.Color", closed: true } },
      },
      { number: 7, label: "explicit", type: { kind: "message", delimited: true } },
      { number: 8, label: "map", key: "string" },
    ]);
    expect(fields[2].type.message).toBe(two.Small);
  });
});

describe("functions", () => {
  test("compare orders by fields, and equals agrees", () => {
    const ascending = [
      { count: -1 },
      {},
      { $unknown: hex("7801") },
      { children: { 2: small({}) } },
      { children: { 2: small({ count: 1 }) } },
      { children: { 10: small({}) } },
      { data: hex("00") },
      { quantity: 0 },
      { numbers: [1] },
      { numbers: [1, 0] },
      { inner: small({}) },
      { text: "\uffff" },
      { text: "😀" },
    ].map(small);
    for (const [i, a] of ascending.entries())
      for (const [j, b] of ascending.entries()) {
        const copy = pb.clone(three.Small, b);
        expect([pb.compare(three.Small, a, copy), pb.equals(three.Small, a, copy)]).toEqual([
          Math.sign(i - j),
          i === j,
        ]);
      }
  });

  test.each([
    [{ oneDouble: Number.NaN }, { oneDouble: Number.NaN }, true],
    [{ oneDouble: 0 }, { oneDouble: -0 }, false],
    [{ oneInt32: 0 }, { oneInt32: -0 }, true],
    [{ oneFloat: 0.1 }, { oneFloat: Math.fround(0.1) }, true],
    [{ byString: { a: "", b: "" } }, { byString: { b: "", a: "" } }, true],
    [{ choice: { case: "pickInt32", value: 0 } }, { choice: { case: "pickUint32", value: 0 } }, false],
  ])("equals(%o, %o) is %s", (a, b, same) => {
    expect(pb.equals(three.All, three.All.create(a), three.All.create(b))).toBe(same);
  });

  test("clone shares nothing", () => {
    const message = small({ data: hex("01"), inner: small({ numbers: [1] }), $unknown: hex("7801") });
    const before = structuredClone(message);
    const copy = pb.clone(three.Small, message);
    expect(copy).toStrictEqual(message);
    for (const part of [copy.data, copy.inner.numbers, copy.$unknown]) part.fill(9);
    expect(message).toEqual(before);
  });

  test("merge lays the second over the first", () => {
    const first = { count: 1, text: "a", numbers: [1], quantity: 5, inner: small({ count: 1 }) };
    const second = { text: "b", numbers: [2], quantity: 0, inner: small({ text: "b" }), children: { 1: small({}) } };
    expect(pb.merge(three.Small, small(first), small(second))).toStrictEqual(
      small({ ...second, count: 1, numbers: [1, 2], inner: small({ count: 1, text: "b" }) }),
    );
  });

  test("encodeDeterministic sorts maps at any depth", () => {
    const inner = two.Small.create({ palette: { b: 1, a: 5 } });
    const message = two.Small.create({ nest: { small: inner, sizes: { 1: 0, [-1]: 0 } } });
    expect(pb.encodeDeterministic(two.Small, message)).toEqual(
      hex("3b 0a0e 42050a01611005 42050a01621001 120d 08ffffffffffffffffff01 1000 1204 08011000 3c"),
    );
  });

  test.each(["4205 1009 0a0161", "4205 0a0161 1009", "3a01 ff", "43 44"])(
    "encodeDeterministic leaves the unknown field %s alone",
    (text) => {
      const message = two.Small.create({ palette: { b: 1 }, $unknown: hex(text) });
      expect(pb.encodeDeterministic(two.Small, message)).toEqual(hex(`4205 0a0162 1001 ${text}`));
    },
  );

  test("withDefaults fills in a copy", () => {
    const message = { flag: false };
    expect(pb.withDefaults(two.Defaults, message)).toStrictEqual({
      count: -7,
      big: 2n ** 64n - 1n,
      ratio: Math.fround(0.1),
      low: -Infinity,
      odd: Number.NaN,
      text: `é"\n\${x}`,
      data: hex("6100ff5c"),
      flag: false,
      color: 5,
      plain: 0n,
    });
    expect(message).toStrictEqual({ flag: false });
  });

  test("an Any gives its message only to its own type", () => {
    const any = pb.packAny(three.Small, small({ count: 1 }));
    expect(any).toEqual({ typeUrl: "type.googleapis.com/three.Small", value: hex("0801") });
    expect(pb.unpackAny(three.Small, any)).toEqual(small({ count: 1 }));
    expect(pb.unpackAny(three.Small, { ...any, typeUrl: "example.com/not.three.Small" })).toBeUndefined();
  });

  test.each([
    ["priority", 0n, "a006 00"],
    ["marks", [-1, 1], "aa06 02 0102"],
    ["twin", two.Small.create({ count: 1 }), "b206 02 0801"],
    ["note", { text: "a" }, "bb06 0a0161 bc06"],
  ])("the extension %s is set, read and cleared", (name, value, bytes) => {
    const [message, extension] = [two.Small.decode(hex("7801")), two[name]];
    pb.setExtension(message, extension, value);
    pb.setExtension(message, extension, value);
    expect(two.Small.encode(message)).toEqual(hex(`7801 ${bytes}`));
    expect([pb.hasExtension(message, extension), pb.getExtension(message, extension)]).toEqual([true, value]);
    pb.setExtension(message, extension, undefined);
    expect([pb.hasExtension(message, extension), message.$unknown]).toEqual([false, hex("7801")]);
  });

  test("Dates convert on both sides of 1970", () => {
    expect(pb.timestampFromDate(new Date(-1))).toEqual({ seconds: -1n, nanos: 999_000_000 });
    expect(pb.timestampToDate({ seconds: -1n, nanos: 999_999_999 })).toEqual(new Date(-1));
    expect(pb.timestampToDate(pb.timestampFromDate(new Date(1e12 + 1)))).toEqual(new Date(1e12 + 1));
    expect(() => pb.timestampFromDate(new Date(Number.NaN))).toThrow("a valid Date");
    expect(() => pb.timestampToDate({ seconds: 2n ** 62n, nanos: 0 })).toThrow("outside the range");
  });

  test("dump shows bytes with no schema", () => {
    expect(pb.dump(hex("089601 12026869 1a020801 2202ff00 2d01000000 33 0802 34"))).toBe(
      '1: 150\n2: "hi"\n3 {\n  1: 1\n}\n4: "\\377\\000"\n5: 0x00000001\n6 {\n  1: 2\n}\n',
    );
    expect(() => pb.dump(hex("1205"))).toThrow("a length runs past the end");
  });
});

describe("in a bundle", () => {
  async function bundle(contents: string) {
    const stdin = { contents, resolveDir: project.root };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, format: "iife", globalName: "bundled" });
    return outputFiles[0]?.text ?? "";
  }

  test("each function comes without the others", async () => {
    const needs: Record<string, string[]> = { equals: ["compare"], hasExtension: ["getExtension"] };
    const own = `packAny unpackAny clone merge size compare equals withDefaults encodeDeterministic dump getExtension
      hasExtension setExtension timestampFromDate timestampToDate randomMessage`.split(/\s+/);
    for (const name of own) {
      const text = await bundle(`export { ${name} } from "lembas/protobuf";`);
      const kept = Object.keys(pb).filter((other) => text.includes(`function ${other}(`));
      expect(kept.sort()).toEqual([name, ...(needs[name] ?? [])].sort());
    }
  });

  test("a message comes without the others, and works with neither Buffer nor eval", async () => {
    const text = await bundle(`
      import { Small } from "./gen/three.gen.types.ts";
      export const echo = (text) => Small.decode(Small.encode(Small.create({ text }))).text;`);
    expect(text).not.toMatch(/three\.All|ProtoJson/);
    const contextCodeGeneration = { strings: false };
    const echo = runInNewContext(`${text}; bundled.echo`, { TextEncoder, TextDecoder }, { contextCodeGeneration });
    for (const sent of ["a", "é", "long ".repeat(50), "日本語".repeat(20_000)]) expect(echo(sent)).toBe(sent);
  });
});
