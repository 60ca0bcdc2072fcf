import { dirname, isAbsolute } from "node:path";
import type { ValueNode } from "@humanwhocodes/momoa";
import type { Location, ModuleExport } from "../../model/source.js";
import type { TypeMapping } from "../../readers/reader.js";
import type { JsonDocument } from "./json-document.js";

const examples = {
  type: '"decimal.js#Decimal"',
  toJSON: '"./money.ts#decimalToJSON"',
  fromJSON: '"./money.ts#decimalFromJSON"',
};
type Key = keyof typeof examples;
const keys: Key[] = ["type", "toJSON", "fromJSON"];
const entryExample = `{ ${keys.map((key) => `"${key}": ${examples[key]}`).join(", ")} }`;

/** Reads the config's `types`: the types that convert themselves through a pair of functions. */
export function readTypes(document: JsonDocument, node: ValueNode): TypeMapping[] {
  if (node.type !== "Array") {
    document.report(node, "config-wrong-value", { what: '"types"', expected: "a list", example: `[${entryExample}]` });
    return [];
  }
  const mappings = new Map<string, TypeMapping>();
  for (const { value: entry } of node.elements) {
    const members = document.members(entry, keys, { what: 'An entry of "types"', example: entryExample });
    if (members === undefined) continue;
    const [type, toJSON, fromJSON] = keys.map((key) => {
      const value = members.get(key);
      if (value === undefined) document.report(entry, "config-missing-key", { key, example: examples[key] });
      return value && readExport(document, value, key, examples[key]);
    });
    if (!type || !toJSON || !fromJSON) continue;
    const text = `${type.module}#${type.name}`;
    if (mappings.has(text)) document.report(members.get("type") ?? entry, "config-repeated", { text });
    const at = (key: Key): Location => document.locate(members.get(key) ?? entry);
    const locations = { type: at("type"), toJSON: at("toJSON"), fromJSON: at("fromJSON") };
    mappings.set(text, { type, toJSON, fromJSON, base: dirname(document.file), locations });
  }
  return [...mappings.values()];
}

export function readExport(
  document: JsonDocument,
  node: ValueNode,
  key: string,
  example: string,
): ModuleExport | undefined {
  const text = node.type === "String" ? node.value : "";
  // The last one, since a module's name may start with one too.
  const hash = text.lastIndexOf("#");
  const module = text.slice(0, hash);
  const name = text.slice(hash + 1);
  if (hash > 0 && !isAbsolute(module) && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) return { module, name };
  const expected = "a package or a relative path, then #, then the name of an export";
  document.report(node, "config-wrong-value", { what: `"${key}"`, expected, example });
  return undefined;
}
