import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { renderDiagnostics } from "../../src/compiler/render.js";
import { diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { createProject } from "../support/project.js";

const project = createProject();

/** Renders a fault at the word `HERE` of a one-line file. */
function render(line: string, { colour = false, method = "A.b" } = {}) {
  project.write({ "line.ts": line });
  const location = { file: project.path("line.ts"), line: 1, column: line.indexOf("HERE") + 1 };
  return renderDiagnostics([diagnostic("head-with-result", { method }, location)], { cwd: project.root, colour });
}
const excerpt = (line: string) => render(line).split("\n").slice(1, 3);

test("the message is the same however the source is saved", async () => {
  const source = "export interface CaféService {\n  é(): Promise<{ où: Date | string }>;\n}\n";
  const utf16 = () => Buffer.from(`\ufeff${source}`, "utf16le");
  const saved = [source, `\ufeff${source}`, source.replaceAll("\n", "\r\n"), utf16(), utf16().swap16()];
  const [plain, ...others] = await Promise.all(
    saved.map(async (text) => (await createProject({ "a b.ts": text }).lembas("generate", "a b.ts")).stderr),
  );
  expect(plain).toMatch(/^a b\.ts:2:18: .*\n {2}2 \| {3}é\(\): Promise<\{ où: .*\n {4}\| {18}\^\n/);
  expect(others).toEqual(others.map(() => plain));
});

test("the caret allows for tabs, wide characters and combining marks", () => {
  expect(excerpt("\t日本😀e\u0301 HERE")).toEqual(["  1 |   日本😀e\u0301 HERE", `    | ${" ".repeat(10)}^`]);
});

test.each([0, 70, 100_000])("a long line is clipped around column %i", (lead) => {
  const [text, caret] = excerpt(`${"a".repeat(lead)}HERE.${"😀".repeat(100_000)}`);
  expect(text.length).toBeLessThan(135);
  expect(text).toMatch(/😀\.\.\.$/u);
  expect(text.indexOf("HERE")).toBe(caret.indexOf("^"));
});

test("control characters in the source and the message are spelt out", () => {
  const output = render("\x1b[2J\x07\x9b\u202e HERE", { method: "a\nb\x1b[31m" });
  expect(output).not.toMatch(/[^\n -~]/);
  const [message, text, caret] = output.split("\n");
  expect(message).toContain("a\\u000ab\\u001b[31m");
  expect(text.indexOf("HERE")).toBe(caret.indexOf("^"));
});

test("colour changes no text", () => {
  const coloured = render("a HERE", { colour: true });
  expect(coloured).toContain("\x1b[1;31merror:");
  expect(stripVTControlCharacters(coloured)).toBe(render("a HERE"));
});

test("a source that has gone is left out", () => {
  const fault = diagnostic(
    "head-with-result",
    { method: "A.b" },
    { file: project.path("gone.ts"), line: 3, column: 1 },
  );
  expect(renderDiagnostics([fault], { cwd: project.root, colour: false })).toMatch(
    /^gone\.ts:3:1: error: .*\n {2}fix: /,
  );
});
