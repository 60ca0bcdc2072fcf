import fc from "fast-check";

/** A TypeScript type, its values, and the way to spoil the JSON of one. */
export interface RandomType {
  source: string;
  values: fc.Arbitrary<unknown>;
  /** Every place in the JSON of a value of this type, with something that is wrong there. */
  faults(json: unknown): { path: (string | number)[]; wrong: unknown }[];
}

const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.constantFrom("", "null", "true", "1", "-1.5e3", "[", "[1]", '"a"', "{}", "a,b", "a b+c&d=e", "%41", "\n\\", " 1"),
);
// JSON has one zero.
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const key = fc.oneof(fc.constantFrom("__proto__", "constructor", "a.b", "0", "length", "toString"), text);
const fieldNames = [
  "id",
  "name",
  "class",
  "from",
  "constructor",
  "a-b",
  "a.b",
  "größe",
  "value",
  "out",
  "json",
  "0",
  "ID",
];

function leaf(source, values, wrong): RandomType {
  return { source, values, faults: () => [{ path: [], wrong }] };
}

function under(step, type, json) {
  return type.faults(json).map(({ path, wrong }) => ({ path: [step, ...path], wrong }));
}

const leaves = [
  leaf("string", text, 5),
  leaf("number", number, "5"),
  leaf("boolean", fc.boolean(), "true"),
  leaf("bigint", fc.bigInt(), "1.5"),
  leaf(
    "Date",
    fc.date({ min: new Date("0000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
    "2030-02-30T00:00:00Z",
  ),
  leaf("Uint8Array", fc.uint8Array({ maxLength: 7 }), "a*"),
  leaf('("on" | "off" | "a\\"b")', fc.constantFrom("on", "off", 'a"b'), "maybe"),
  leaf("(1 | 2 | -3)", fc.constantFrom(1, 2, -3), 4),
  leaf("Level", fc.constantFrom(0, 1), 2),
  leaf("(string | number | boolean)", fc.oneof(text, number, fc.boolean()), []),
  leaf("(number | bigint)", fc.oneof(number, fc.bigInt()), true),
  leaf("(string | string[])", fc.oneof(text, fc.array(text, { maxLength: 2 })), 5),
];

export const prelude = "export enum Level { Low, High }\n";

export function objectOf(fields: { name: string; optional: boolean; type: RandomType }[]): RandomType {
  const members = fields.map(
    ({ name, optional, type }) => `${JSON.stringify(name)}${optional ? "?" : ""}: ${type.source}`,
  );
  const required = fields.filter((field) => !field.optional).map((field) => field.name);
  return {
    source: `{ ${members.join("; ")} }`,
    values: fc
      .record(Object.fromEntries(fields.map(({ name, type }) => [name, type.values])), { requiredKeys: required })
      .map((record) => ({ ...record })),
    faults: (json) => [
      { path: [], wrong: 5 },
      ...fields.flatMap(({ name, type }) => (Object.hasOwn(json, name) ? under(name, type, json[name]) : [])),
    ],
  };
}

function listOf(source, item, make): RandomType {
  return {
    source,
    values: fc.array(item.values, { maxLength: 3 }).map(make),
    faults: (json) => [{ path: [], wrong: "list" }, ...json.flatMap((member, index) => under(index, item, member))],
  };
}

function mapOf(source, keys, value, make): RandomType {
  return {
    source,
    values: fc.array(fc.tuple(keys, value.values), { maxLength: 3 }).map(make),
    faults: (json) => [{ path: [], wrong: 5 }, ...Object.keys(json).flatMap((name) => under(name, value, json[name]))],
  };
}

function tagged(members: RandomType[]): RandomType {
  const cases = members.map((type, index) =>
    objectOf([
      { name: "kind", optional: false, type: leaf(`"k${index}"`, fc.constant(`k${index}`), "other") },
      { name: "data", optional: false, type },
    ]),
  );
  return {
    source: `(${cases.map((type) => type.source).join(" | ")})`,
    values: fc.oneof(...cases.map((type) => type.values)),
    faults: (json) => cases[Number(json.kind.slice(1))].faults(json),
  };
}

function untagged(members: RandomType[]): RandomType {
  const cases = members.map((type, index) => objectOf([{ name: `only${index}`, optional: false, type }]));
  return {
    source: `(${cases.map((type) => type.source).join(" | ")})`,
    values: fc.oneof(...cases.map((type) => type.values)),
    faults: (json) => cases[Number(Object.keys(json)[0].slice(4))].faults(json),
  };
}

export function fieldsOf(types: fc.Arbitrary<RandomType>) {
  const field = fc.record({ name: fc.constantFrom(...fieldNames), optional: fc.boolean(), type: types });
  return fc.uniqueArray(field, { minLength: 1, maxLength: 4, selector: ({ name }) => name });
}

export function randomType(depth: number): fc.Arbitrary<RandomType> {
  if (depth === 0) return fc.constantFrom(...leaves);
  const inner = randomType(depth - 1);
  const several = fc.array(inner, { minLength: 2, maxLength: 3 });
  return fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...leaves) },
    { weight: 2, arbitrary: fieldsOf(inner).map(objectOf) },
    { weight: 2, arbitrary: inner.map((item) => listOf(`(${item.source})[]`, item, (items) => items)) },
    inner.map((item) => listOf(`Set<${item.source}>`, item, (items) => new Set(items))),
    inner.map((value) => mapOf(`Record<string, ${value.source}>`, key, value, Object.fromEntries)),
    inner.map((value) => mapOf(`Map<string, ${value.source}>`, key, value, (entries) => new Map(entries))),
    inner.map((value) => mapOf(`Map<number, ${value.source}>`, number, value, (entries) => new Map(entries))),
    inner.map((type) => ({
      source: `(${type.source} | null)`,
      values: fc.option(type.values, { freq: 3 }),
      faults: (json) => (json === null ? [] : type.faults(json)),
    })),
    several.map((items) => ({
      source: `[${items.map((item) => item.source).join(", ")}]`,
      values: fc.tuple(...items.map((item) => item.values)),
      faults: (json) => [{ path: [], wrong: [] }, ...items.flatMap((item, index) => under(index, item, json[index]))],
    })),
    several.map(tagged),
    several.map(untagged),
  );
}
