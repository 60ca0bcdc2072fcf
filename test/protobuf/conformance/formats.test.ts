import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { bufPath, requirePeer, requireProtobufTools } from "../../support/protobuf-tools.js";
import { run, succeeds } from "../../support/run.js";
import { conformanceProject } from "./project.js";

const NAMES = ["proto3.TestAllTypesProto3", "proto2.TestAllTypesProto2", "editions.TestAllTypesEdition2023"];
const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

describe.runIf(requireProtobufTools())("ProtoJSON and text format", () => {
  let pb, types, Proto2, Proto3, es, registry;
  const named = (name) => types.find(({ fullName }) => fullName === `protobuf_test_messages.${name}`);

  beforeAll(async () => {
    const project = await conformanceProject();
    // Loaded by Node itself: the test runner would take seconds to transform this much code.
    pb = createRequire(project.path("package.json"))("./api.mjs");
    types = pb.types;
    [Proto3, Proto2] = NAMES.map(named);
    await succeeds(
      run(bufPath, ["build", "protos", "--as-file-descriptor-set", "-o", "set.binpb"], { cwd: project.root }),
    );
    es = { ...requirePeer("@bufbuild/protobuf"), ...requirePeer("@bufbuild/protobuf/txtpb") };
    const { FileDescriptorSetSchema } = requirePeer("@bufbuild/protobuf/wkt");
    registry = es.createFileRegistry(es.fromBinary(FileDescriptorSetSchema, readFileSync(project.path("set.binpb"))));
  });

  describe.each(NAMES)("random %s", (name) => {
    test.each([
      ["Json", {}],
      ["Json", { emitZeros: true, protoNames: true, enumNumbers: true }],
      ["Text", {}],
      ["Text", { emitZeros: true, enumNumbers: true }],
    ])("comes back from %s with %o", (format, options) => {
      const type = named(name);
      for (const seed of seeds(15)) {
        const message = pb.randomMessage(type, { seed });
        const back = pb[`from${format}`](type, pb[`to${format}`](type, message, options));
        expect(pb.equals(type, back, message), `seed ${seed}`).toBe(true);
      }
    });

    test("means the same to @bufbuild/protobuf, both ways", () => {
      const type = named(name);
      const schema = registry.getMessage(type.fullName);
      for (const seed of seeds(6)) {
        const message = pb.randomMessage(type, { seed });
        const theirs = es.fromBinary(schema, type.encode(message));
        const same = (read) => pb.equals(type, read, type.decode(es.toBinary(schema, theirs)));
        const decoded = (read) => type.decode(es.toBinary(schema, read));
        expect(same(decoded(es.fromJsonString(schema, pb.toJson(type, message)))), `our JSON, seed ${seed}`).toBe(true);
        expect(same(decoded(es.fromText(schema, pb.toText(type, message)))), `our text, seed ${seed}`).toBe(true);
        expect(same(pb.fromText(type, es.toText(schema, theirs))), `their text, seed ${seed}`).toBe(true);
        // The peer writes -0 as 0, and a float with the digits of a double.
        const rounded = (text) =>
          JSON.parse(text, (_, value) =>
            typeof value === "number" && !(Number.isInteger(value) && Math.abs(value) <= 2 ** 24)
              ? Math.fround(value) + 0
              : value === 0
                ? 0
                : value,
          );
        const theirJson = es.toJsonString(schema, theirs);
        expect(rounded(pb.toJson(type, message)), `seed ${seed}`).toEqual(rounded(theirJson));
        const read = decoded(es.fromJsonString(schema, theirJson));
        expect(pb.equals(type, pb.fromJson(type, theirJson), read), `their JSON, seed ${seed}`).toBe(true);
      }
    });
  });

  test.each([
    ["Json", /^The (?:text is not valid JSON: .+, at position \d+\.$|JSON is no \S+: )/s],
    ["Text", /^The text is no \S+: .+, at line \d+, column \d+\.$/s],
  ])("damaged %s gives a message that can be written, or a clear error", (format, clear) => {
    const samples = NAMES.map(named).flatMap((type) =>
      Object.entries(pb.randomMessage(type, { seed: 3 })).map(([key, value]) => [
        type,
        pb[`to${format}`](type, type.create({ [key]: value })),
      ]),
    );
    const any = pb.fromText(Proto3, "optional_any { [a/google.protobuf.Duration] { seconds: 1 } }", { types });
    samples.push(...Array(20).fill([Proto3, pb[`to${format}`](Proto3, any, { types })]));
    const piece = fc.constantFrom(
      ..."{}[]<>:,;\"'\\#-.0 9exfu\n\0",
      "",
      "\ud800",
      "null",
      "1e999",
      "__proto__",
      "\\U",
      "9".repeat(30),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), piece), { minLength: 1, maxLength: 3 });
    const outcomes = { read: 0, refused: 0 };
    fc.assert(
      fc.property(fc.nat(samples.length - 1), edits, fc.boolean(), (index, changes, ignoreUnknown) => {
        let [type, text] = samples[index];
        for (const [place, cut, put] of changes)
          text = text.slice(0, place % (text.length + 1)) + put + text.slice((place % (text.length + 1)) + cut);
        let message;
        try {
          message = pb[`from${format}`](type, text, { types, ignoreUnknown });
        } catch (error) {
          outcomes.refused++;
          if (error instanceof SyntaxError && clear.test(error.message)) return;
          throw error;
        }
        outcomes.read++;
        expect(pb.equals(type, type.decode(type.encode(message)), message)).toBe(true);
        const again = pb[`from${format}`](type, pb[`to${format}`](type, message, { types }), { types });
        expect(pb.equals(type, again, message)).toBe(true);
      }),
      { seed: 7, numRuns: 2000 },
    );
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
  });

  test("text has a line for each field, with groups and extensions by name", () => {
    const text = `optional_string: "é\\n\\"\\001"
optional_bytes: "\\377a"
repeated_float: 0.1
repeated_float: -inf
map_bool_bool {
  key: true
  value: false
}
Data {
  group_int32: 1
}
[protobuf_test_messages.proto2.extension_int32]: 5
`;
    const message = pb.fromText(Proto2, text, { types });
    expect(pb.toText(Proto2, message, { types })).toBe(text);
    expect(pb.toText(Proto2, message, { types, emitUnknown: true })).toBe(text);
    expect(pb.toText(Proto2, message, { emitUnknown: true })).toMatch(/}\n120: 5\n$/);
  });

  test("an Any of a type that is not known is written in text as its bytes", () => {
    const message = Proto3.create({ optionalAny: { typeUrl: "a/b.C", value: Uint8Array.of(8, 1) } });
    expect(pb.toText(Proto3, message)).toBe('optional_any {\n  type_url: "a/b.C"\n  value: "\\010\\001"\n}\n');
  });

  test.each([
    [
      "# note\n  nope: 1",
      "nope is not a field of protobuf_test_messages.proto3.TestAllTypesProto3, at line 2, column 3",
    ],
    ["optional_uint32: -1", 'expected an integer that fits uint32, but found "-1", at line 1, column 18'],
    ["optional_int32: 1\noptional_int32: 2", "optional_int32 is given twice, at line 2, column 1"],
    ['oneof_uint32: 1 oneof_string: ""', "oneof_string cannot be set together with oneof_uint32, at line 1, column 17"],
    ["recursive_message {\n", 'expected "}", but found the end, at line 2, column 1'],
    ['optional_string: "\\400"', "the escape \\400 is too large, at line 1, column 19"],
    ['optional_string: "a\n"', "a string does not end, at line 1, column 20"],
    ["optional_any { [a/b.C] {} }", "a/b.C is not the URL of a known type, at line 1, column 16"],
  ])("fromText names the fault in %j", (text, why) => {
    expect(() => pb.fromText(Proto3, text)).toThrow(`The text is no ${Proto3.fullName}: ${why}.`);
  });

  test("ignoreUnknown passes over fields and enum values in text", () => {
    const text =
      'a: [1, -inf, "x"] b < c { 7: 0x1 } > [d.e] [{}, {}] repeated_nested_enum: [NEW, BAR] optional_int32: 1';
    const message = pb.fromText(Proto3, text, { ignoreUnknown: true });
    expect(message).toEqual(Proto3.create({ optionalInt32: 1, repeatedNestedEnum: [1] }));
  });

  test("nesting ends at 100 levels, in both directions", () => {
    const text = (name, depth) => `${name} {`.repeat(depth) + "}".repeat(depth);
    const deepest = pb.fromText(Proto3, text("recursive_message", 100));
    expect(pb.equals(Proto3, pb.fromJson(Proto3, pb.toJson(Proto3, deepest)), deepest)).toBe(true);
    expect(() => pb.fromText(Proto3, text("recursive_message", 101))).toThrow("more than 100 levels");
    expect(() => pb.fromText(Proto3, text("nope", 1e5), { ignoreUnknown: true })).toThrow("more than 100 levels");
    expect(() => pb.fromJson(Proto3, "[".repeat(1e5))).toThrow("nested too deeply");
    const cycle = Proto3.create();
    cycle.recursiveMessage = cycle;
    for (const write of [pb.toText, pb.toJson]) expect(() => write(Proto3, cycle)).toThrow("more than 100 levels");
  });

  test("long runs of one token are read", () => {
    const many = 200_000;
    expect(
      pb.fromText(Proto3, `${"#\n".repeat(many)}optional_bytes: "${"\\1".repeat(many)}"`).optionalBytes.length,
    ).toBe(many);
    expect(pb.fromText(Proto3, "repeated_int32: 1 ".repeat(many)).repeatedInt32.length).toBe(many);
    expect(() => pb.fromText(Proto3, `optional_int64: ${"9".repeat(10 * many)}`)).toThrow("fits int64");
  });

  test.each(["toJson", "toText"])("%s names a value that does not fit", (write) => {
    const fails = (type, fields) => expect(() => pb[write](type, type.create(fields), { types }));
    fails(Proto3, { repeatedInt32: [1, 2 ** 31] }).toThrow(/repeated_?int32\[1\].*int32/i);
    fails(Proto3, { mapInt32Int32: { one: 1 } }).toThrow(/map_?int32_?int32\.one.*int32/i);
    fails(named(NAMES[2]), { $unknown: Uint8Array.of(0xaa, 8, 1, 0xff) }).toThrow(/extension_string.*holds bytes/);
  });

  test("JSON keeps every digit of a large integer, in any notation", () => {
    const { repeatedUint64 } = pb.fromJson(Proto3, '{"repeatedUint64":[18446744073709551615,1e19,9007199254740993.0]}');
    expect(repeatedUint64).toEqual([2n ** 64n - 1n, 10n ** 19n, 2n ** 53n + 1n]);
  });

  test("half of a surrogate pair is written as it is on the wire", () => {
    const message = Proto3.create({ optionalString: "a\ud800", mapStringString: { "\udc00": "" } });
    const wire = Proto3.decode(Proto3.encode(message));
    expect(pb.fromJson(Proto3, pb.toJson(Proto3, message))).toEqual(wire);
    expect(pb.fromText(Proto3, pb.toText(Proto3, message))).toEqual(wire);
  });

  test.each([
    ['{"optionalTimestamp":"9999-12-31T23:59:59-01:00"}', "optionalTimestamp"],
    ['{"optionalAny":{"@type":"a/google.protobuf.Duration","value":"1s","more":1}}', "optionalAny.more"],
  ])("fromJson refuses %s", (text, place) => {
    expect(() => pb.fromJson(Proto3, text, { types })).toThrow(place);
  });
});
