import { describe, expect, test, vi } from "vitest";
import { delimited, generateSchemas, hex } from "./schemas.js";

const { two, three, edition } = await generateSchemas();
const written = (type: typeof two.Small, fields: object) => type.encode(type.create(fields));
const again = (type: typeof two.Small, text: string) => type.encode(type.decode(hex(text)));

describe("presence", () => {
  test("a zero is written only where the field has presence", () => {
    expect(written(three.Small, { count: 0, text: "", color: 0 })).toEqual(hex(""));
    expect(written(three.Small, { quantity: 0 })).toEqual(hex("30 00"));
    expect(written(edition.Small, { count: 0 })).toEqual(hex("08 00"));
    expect(three.Small.decode(hex("30 00")).quantity).toBe(0);
    expect(three.Small.decode(hex(""))).not.toHaveProperty("quantity");
    expect(two.Defaults.decode(hex(""))).toStrictEqual({});
  });

  test("negative zero and large integers are exact", () => {
    const fields = { oneDouble: -0, oneInt64: -(2n ** 60n) - 1n };
    expect(three.All.decode(written(three.All, fields))).toMatchObject(fields);
  });

  test.each(["0a 02 1200", "12 02 1200", "1a 04 1202 1200", "1a 00", "22 02 1200"])(
    "a required field is missed in %s",
    (text) => expect(() => two.Holder.decode(hex(text))).toThrow("The required field two.Needy.id is missing."),
  );

  test("required fields may come in parts, are made by create and are checked by encode", () => {
    expect(two.Holder.decode(hex("0a 02 0801 0a 02 1200")).one).toEqual({ id: 1, key: hex("") });
    two.Needy.create().key.fill(0);
    expect(two.Needy.create()).toEqual({ id: 0, key: hex("6b") });
    expect(() => two.Needy.encode({ id: 1 })).toThrow("The required field two.Needy.key is missing.");
  });
});

describe("reading", () => {
  test("lists are read packed or not, and written as declared", () => {
    expect(again(three.Small, "2001 2202 0203 2004")).toEqual(hex("22 04 01020304"));
    expect(again(two.Small, "2001 2202 0203")).toEqual(hex("2001 2002 2003"));
  });

  test("an open enum holds any number, and a closed one keeps it as unknown", () => {
    expect(three.Small.decode(hex("28 07")).color).toBe(7);
    expect(edition.Small.decode(hex("28 07"))).toStrictEqual({ $unknown: hex("28 07") });
    expect(two.Small.decode(hex("2801 2802 3203 010705 4205 0a0161 1009"))).toStrictEqual(
      two.Small.create({ color: 1, colors: [1, 5], $unknown: hex("2802 3007 4205 0a0161 1009") }),
    );
  });

  test("a scalar that comes twice is replaced, and a message or a group merged", () => {
    expect(again(two.Small, "0801 0802 1a02 0801 1a03 120161")).toEqual(hex("0802 1a05 0801 120161"));
    expect(again(two.Small, "3b 0a02 0801 3c 3b 0a02 2002 3c")).toEqual(hex("3b 0a04 0801 2002 3c"));
  });

  test("a map's entry may lack its parts, or have them in any order", () => {
    expect(two.Small.decode(hex("4200 4207 1005 1801 0a0161")).palette).toEqual({ "": 0, a: 5 });
  });

  test("__proto__ is a key like any other", () => {
    const { palette } = two.Small.decode(written(two.Small, { palette: { ["__proto__"]: 1 } }));
    expect(Object.entries(palette)).toEqual([["__proto__", 1]]);
  });

  test("unknown fields of every wire type, and known numbers of the wrong one, are written again", () => {
    const unknown = "7801 790102030405060708 7a0161 7b 0801 13 14 7c 7d01020304 0d01020304";
    expect(again(three.Small, `${unknown} 0801 1a02 7802`)).toEqual(hex(`0801 1a02 7802 ${unknown}`));
  });

  test.each([
    ["08", "it ends within a number"],
    ["7d 0102", "it ends within a number"],
    ["08 ffffffffffffffffffff01", "a number has more than 10 bytes"],
    ["00 00", "a field has the number 0"],
    ["f8ffffff1f 00", "a field's number is too large"],
    ["0e", "there is no wire type 6"],
    ["3c", "a group ends that did not begin"],
    ["3b 44", "a group ends that did not begin"],
    ["3b", "a group does not end"],
    ["1a01 08 01", "a field runs past the end of what holds it"],
    ["2201 80 01", "a field runs past the end of what holds it"],
    ...["12", "1a", "22", "42", "7a"].flatMap((tag) =>
      ["02 00", "ffffffff07", "8080808010", "ffffffffffffffffff01"].map((length) => [
        `${tag} ${length}`,
        "a length runs past the end",
      ]),
    ),
  ])("%s is refused: %s", (text, why) => expect(() => two.Small.decode(hex(text))).toThrow(why));

  test.each(["1a04 2001 7801", "7801 0801", "3201 07"])(
    "the unknown bytes of many times %s are copied once",
    (text) => {
      const bytes = hex(text.repeat(5000));
      const set = vi.spyOn(Uint8Array.prototype, "set");
      const message = two.Small.decode(bytes);
      const copied = set.mock.calls.reduce((sum, [piece]) => sum + piece.length, 0);
      set.mockRestore();
      expect((message.inner ?? message).$unknown).toHaveLength(10_000);
      expect(copied).toBeGreaterThan(0);
      expect(copied).toBeLessThanOrEqual(bytes.length);
    },
  );

  test("many merges add up", () => {
    expect(two.Small.decode(hex("1a02 2001".repeat(200_000))).inner.numbers.length).toBe(200_000);
  });
});

describe("strings", () => {
  test("keep every character at every length and place", () => {
    for (let length = 0; length < 140; length++) {
      const ascii = Array.from({ length }, (_, index) => String.fromCharCode(33 + (index % 90))).join("");
      const odd = ["é", "Ā", "\ufeff", "\ufffd", "😀"].flatMap((char) => [char + ascii, ascii + char]);
      for (const text of length ? [ascii, ...odd] : odd) {
        const bytes = written(three.Small, { text });
        expect(Buffer.compare(bytes, delimited(0x12, Buffer.from(text)))).toBe(0);
        expect(three.Small.decode(bytes).text).toBe(text);
      }
    }
  });

  test("one bad byte is found at any place", () => {
    for (let length = 1; length < 70; length++)
      for (let place = 0; place < length; place++) {
        const bytes = delimited(0x12, Buffer.alloc(length, "a").fill(0x80, place, place + 1));
        expect(() => three.Small.decode(bytes)).toThrow("a string is not valid UTF-8");
      }
  });

  test.each(["c080", "eda080", "f4908080", "e282"])("%s is refused only where UTF-8 is checked", (text) => {
    for (const { Small } of [three, edition]) expect(() => Small.decode(delimited(0x12, hex(text)))).toThrow("UTF-8");
    expect(two.Small.decode(delimited(0x12, hex(text))).text).toMatch(/^\ufffd+$/);
    expect(edition.Small.decode(delimited(0x1a, hex(text))).lax).toMatch(/^\ufffd+$/);
  });

  test("a lone surrogate is written as U+FFFD", () => {
    expect(written(three.Small, { text: "\ud800a\udc00" })).toEqual(hex("1207 efbfbd 61 efbfbd"));
  });
});

describe("depth", () => {
  const nested = (levels: number): Uint8Array => (levels ? delimited(0x1a, nested(levels - 1)) : hex(""));

  test("100 levels are read and written, and 101 are not", () => {
    const deepest = three.Small.decode(nested(100));
    expect(three.Small.encode(deepest)).toEqual(nested(100));
    expect(() => three.Small.decode(nested(101))).toThrow("nested more than 100 levels deep");
    expect(() => written(three.Small, { inner: deepest })).toThrow("three.Small.inner is nested more than 100");
  });

  test("unknown groups count", () => {
    const groups = (levels: number) => hex("7b".repeat(levels) + "7c".repeat(levels));
    expect(three.Empty.decode(groups(100)).$unknown).toEqual(groups(100));
    for (const levels of [101, 100_000]) expect(() => three.Empty.decode(groups(levels))).toThrow("nested more than");
  });

  test("a cycle is reported", () => {
    const message = three.Small.create();
    message.children[1] = message;
    expect(() => three.Small.encode(message)).toThrow("three.Small.children is nested more than 100");
  });
});

describe("writing", () => {
  test.each([
    ["oneInt32", [2 ** 31, 1.5, "1", null, Number.NaN, 1n]],
    ["oneUint32", [-1, 2 ** 32]],
    ["oneSint32", [2 ** 31]],
    ["oneFixed32", [-1]],
    ["oneSfixed32", [2 ** 31]],
    ["oneInt64", [1, 0, 2n ** 63n]],
    ["oneUint64", [-1n, 2n ** 64n]],
    ["oneSint64", [-(2n ** 63n) - 1n]],
    ["oneFixed64", [-1n]],
    ["oneDouble", ["1", null]],
    ["oneBool", [0, "true"]],
    ["oneString", [1, null]],
    ["oneBytes", ["", [], [1], null]],
    ["oneColor", ["RED"]],
    ["oneAll", [null, "a", []]],
    ["listInt32", [1, null, [undefined], new Set([1])]],
    ["listAll", [[null]]],
    ["byInt32", [new Map(), [], { a: "" }, { "01": "" }, { 4294967296: "" }, { 1: 1 }]],
    ["byBool", [{ yes: "" }]],
    ["choice", [{ case: "other", value: 1 }, { pickInt32: 1 }, "pickInt32", null]],
  ])("a wrong %s is refused by name", (field, values) => {
    const name = `three.All.${field.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`)} must be`;
    for (const value of values) expect(() => written(three.All, { [field]: value })).toThrow(name);
  });

  test("what is no message, or no bytes, is refused", () => {
    expect(() => three.Small.encode(null)).toThrow("three.Small must be a message.");
    expect(() => three.Small.decode("0801")).toThrow("must be a Uint8Array.");
    expect(() => written(three.Small, { $unknown: { 0: 8, 1: 1 } })).toThrow("$unknown must be a Uint8Array.");
  });

  test("earlier results stay as they are, whatever is written or fails later", () => {
    const sizes = Array.from({ length: 200 }, (_, index) => (index % 20 ? index * 7 : index * 1500));
    const results = sizes.map((size, index) => {
      expect(() => written(three.Small, { count: 0.5, text: "lost" })).toThrow();
      return written(three.Small, { text: "é".repeat(size), data: new Uint8Array(size).fill(index) });
    });
    for (const [index, size] of sizes.entries()) {
      const { text, data } = three.Small.decode(results[index]);
      expect(text === "é".repeat(size) && Buffer.alloc(size, index).equals(data)).toBe(true);
    }
  });

  test("goes on after a result's buffer was transferred", () => {
    const { buffer } = written(three.Small, { count: 1 });
    structuredClone(buffer, { transfer: [buffer] });
    expect(written(three.Small, { count: 2 })).toEqual(hex("0802"));
  });
});
