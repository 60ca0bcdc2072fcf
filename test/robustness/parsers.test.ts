import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseEvents } from "../../dist/runtime/http/client/event-stream.js";
import { fileNameParameters, headerParameters } from "../../dist/runtime/http/disposition.js";
import { parseMultipart } from "../../dist/runtime/http/server/multipart.js";
import { readBytes, writeBytes } from "../../dist/runtime/json/bytes.js";
import { Invalid } from "../../dist/runtime/json/invalid.js";
import { seeded } from "./seed.js";

const from = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
const holds = (...args) => fc.assert(fc.asyncProperty(...args), seeded(300));
const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  from('"', "\\", ";", "=", "%", "%22", "'", " ", "\r", "\n", "é"),
);

describe("multipart", () => {
  const type = "multipart/form-data; boundary=B";
  const content = from("\r", "\n", "\r\n", "--", "\r\n--", "\r\n\r\n", "-B", "\0", "é");

  test("reads what the platform's FormData writes", () => {
    const name = from("a", "é", "😀", '"', ";", "=", " ", "[]").map((text) => `n${text}`);
    return holds(fc.array(fc.tuple(name, name, content), { minLength: 1, maxLength: 4 }), async (files) => {
      const form = new FormData();
      for (const [field, fileName, text] of files) form.append(field, new Blob([text]), fileName);
      const sent = new Response(form);
      const parts = [...parseMultipart(new Uint8Array(await sent.arrayBuffer()), sent.headers.get("content-type"))];
      expect(parts.map((part) => [part.name, part.fileName, Buffer.from(part.bytes).toString()])).toEqual(files);
    });
  });

  const whole = fc
    .array(
      content.filter((text) => !`\r\n${text}`.includes("\r\n--B")),
      { maxLength: 4 },
    )
    .map((texts) => {
      const parts = texts.map((text) => `--B\r\nContent-Disposition: form-data; name=a\r\n\r\n${text}\r\n`);
      return { texts, body: Buffer.from(`${parts.join("")}--B--`) };
    });

  test("keeps content that nearly is the boundary", () =>
    holds(whole, async ({ texts, body }) => {
      expect([...parseMultipart(body, type)].map(({ bytes }) => bytes.toString())).toEqual(texts);
    }));

  test("never takes a cut body for a whole one", () =>
    holds(whole, fc.nat(), async ({ body }, cut) => {
      expect(() => [...parseMultipart(body.subarray(0, cut % body.length), type)]).toThrow(/not valid multipart/);
    }));
});

describe("header parameters", () => {
  test("any file name is written as printable ASCII and read back, adding no parameter", () =>
    holds(anyText, async (name) => {
      const header = `attachment; ${fileNameParameters(name)}`;
      expect(header).toMatch(/^[ -~]+$/);
      const parameters = headerParameters(header);
      expect(parameters.get("filename")).toBe(name);
      expect([...parameters.keys()].filter((key) => key !== "filename*")).toEqual(["filename"]);
    }));

  test("nothing in a quoted value is taken for a parameter", () =>
    holds(from('"', "\\", ";", " ", "b=", "a*=UTF-8''x"), async (value) => {
      const header = `x; A="${value.replace(/["\\]/g, "\\$&")}"; b=1`;
      expect(Object.fromEntries(headerParameters(header))).toEqual({ a: value, b: "1" });
    }));
});

test("events are the same whatever the line endings and however the chunks fall", () => {
  const line = from("a", ":", " ", "data", "é", "😀", "\u2028", "\ufeff", "\0");
  const event = fc.record({
    name: fc.constantFrom("message", "end"),
    lines: fc.array(line, { minLength: 1, maxLength: 3 }),
  });
  const sizes = fc.array(fc.nat(9), { maxLength: 60 });
  return holds(
    fc.array(event, { maxLength: 4 }),
    fc.constantFrom("\n", "\r", "\r\n"),
    sizes,
    async (events, ending, cuts) => {
      const lines = events.flatMap(({ name, lines }) => [
        ...(name === "message" ? [":", "", "id: 1", "database: no"] : [`event:${name}`]),
        ...lines.map((text) => `data: ${text}`),
        "",
      ]);
      let rest = Buffer.from(`\ufeff${[...lines, "data: never ended", ""].join(ending)}`);
      async function* chunks() {
        for (const size of [...cuts, Infinity]) {
          yield rest.subarray(0, size);
          rest = rest.subarray(size);
        }
      }
      const read = [];
      for await (const item of parseEvents(chunks())) read.push(item);
      expect(read).toEqual(events.map(({ name, lines }) => ({ name, data: lines.join("\n") })));
    },
  );
});

describe("base64", () => {
  test("agrees with Node's, in both alphabets", () =>
    holds(fc.uint8Array({ maxLength: 70 }), async (bytes) => {
      expect(writeBytes(bytes)).toBe(`"${Buffer.from(bytes).toString("base64")}"`);
      for (const form of ["base64", "base64url"]) expect(readBytes(Buffer.from(bytes).toString(form))).toEqual(bytes);
    }));

  test("takes well-formed text and no other", () =>
    holds(from("A", "AAAA", "/", "_", "=", "==", " ", "\n", "é"), async (text) => {
      const wellFormed = /^(?:[\w/]{4})*(?:[\w/]{2}(?:==)?|[\w/]{3}=?)?$/.test(text);
      expect(readBytes(text)).toBeInstanceOf(wellFormed ? Uint8Array : Invalid);
    }));
});
