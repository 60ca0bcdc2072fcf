import fc from "fast-check";
import { expect, test } from "vitest";
import { formatDiagnostics, parseProto, walk } from "../../../dist/entries/compiler.js";
import { untidy } from "./sample.js";

function nodesOf(text, kind) {
  const nodes = [];
  walk(parseProto(text, "a.proto").tree, (node) => void (node.kind === kind && nodes.push(node)));
  return nodes;
}

test("each node knows its place, and each statement its comments", () => {
  const [name, tags] = nodesOf(untidy, "field").slice(2);
  expect(untidy.slice(name.start.offset, name.end.offset)).toBe(
    'optional string name=1[default="\\x41",deprecated=true];',
  );
  expect([name.start.line, name.start.column, name.comments.trailing, tags.comments.leading]).toEqual([
    12,
    1,
    " Trails.\n",
    " Leads.\n",
  ]);
  expect(nodesOf(untidy, "version")[0].comments).toEqual({
    detached: [" A licence.\n"],
    leading: " The syntax.\n",
    trailing: undefined,
  });
});

test("values are exact", () => {
  const [option] = nodesOf("option (a) = { n: -9223372036854775809 s: \"\\377\" '\\u00e9' f: -inf };", "option");
  expect(option.value.fields.map(({ value }) => value.bytes ?? value.value)).toEqual([
    -(2n ** 63n) - 1n,
    expect.any(Uint8Array),
    -Infinity,
  ]);
  expect([...option.value.fields[1].value.bytes]).toEqual([255, 195, 169]);
});

test("edition 2024's own words are read", () => {
  const text = 'edition = "2024"; import option "a.proto"; export message A { local enum B { C = 0; } reserved old; }';
  expect(parseProto(text, "a.proto")).toMatchObject({
    diagnostics: [],
    tree: {
      edition: "2024",
      body: [
        {},
        { modifier: "option" },
        { visibility: "export", body: [{ visibility: "local" }, { names: [{ text: "old" }] }] },
      ],
    },
  });
});

test("walk gives the nodes around each one, and skips what it is told to", () => {
  const seen = [];
  walk(
    parseProto("message A { message B { optional int32 c = 1; } } enum D { E = 0; }", "a.proto").tree,
    (node, ancestors) => {
      if (node.kind === "field" || node.kind === "enumValue")
        seen.push([...ancestors, node].map((each) => each.name?.text));
      return node.kind !== "enum";
    },
  );
  expect(seen).toEqual([[undefined, "A", "B", "c"]]);
});

test.each([
  ["messages", "message A {".repeat(50_000)],
  ["values", `option a = ${"{a:".repeat(50_000)}`],
  ["lists", `option a = {a:${"[{a:".repeat(50_000)}`],
  ["groups", `message A {${"optional group B = 1 {".repeat(50_000)}`],
])("%s that nest without end are an error, not an overflow", (_, text) => {
  expect(parseProto(text, "a.proto").diagnostics[0]).toMatchObject({ severity: "error", location: { line: 1 } });
});

test("damaged text gives only located errors", () => {
  const junk = fc.oneof(
    fc.constantFrom(
      ..."{}[]<>();=.-\"'\\/*\n\r\0",
      "/*",
      "0x",
      "1e",
      "\\u",
      "\\U00110000",
      "group",
      "option",
      "map",
      "to",
    ),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(untidy.length), fc.nat(12), junk), { minLength: 1, maxLength: 5 });
  let refused = 0;
  const property = fc.property(edits, (chosen) => {
    const text = chosen.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), untidy);
    const { tree, diagnostics } = parseProto(text, "a.proto");
    walk(tree, ({ start, end }) => void (start.offset > end.offset && expect.fail("A node ends before it starts.")));
    for (const { location, message, fix } of diagnostics) {
      expect(location.line).toBeLessThanOrEqual(text.split(/\r\n?|\n/).length);
      expect(`${message} ${fix}`).not.toMatch(/undefined|\[object/);
    }
    if (formatDiagnostics(diagnostics) !== "") refused++;
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 1500) });
  expect(refused).toBeGreaterThan(100);
});
