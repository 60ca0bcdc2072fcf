import { type Code, literal } from "../printer/code.js";
import { inlineObject, list } from "./syntax.js";

/** Plain JSON data as an expression. Its keys must be identifiers. */
export function dataCode(value: unknown): Code {
  if (typeof value === "string") return literal(value);
  if (Array.isArray(value)) return list(value.map(dataCode));
  if (typeof value !== "object" || value === null) return String(value);
  return inlineObject(Object.entries(value).map(([name, member]) => [name, dataCode(member)]));
}
