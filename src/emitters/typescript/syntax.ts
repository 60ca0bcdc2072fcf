import type { Json } from "../../model/source.js";
import { type Code, code, join, literal } from "../printer/code.js";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The key of a property in an object literal, or the name of a method. */
export function key(name: string): Code {
  // Written plainly, the first would set the prototype and the second declare a constructor.
  if (name === "__proto__") return code`[${literal(name)}]`;
  return IDENTIFIER.test(name) && name !== "new" ? name : literal(name);
}

export function list(items: readonly Code[]): Code {
  return code`[${join(items, ", ")}]`;
}

type Properties = readonly (readonly [name: string, value: Code])[];

/** An object literal on one line, of the properties that have a value. */
export function inlineObject(properties: Properties): Code {
  const members = present(properties);
  return members.length === 0 ? "{}" : code`{ ${join(members, ", ")} }`;
}

/** Likewise, with a line for each property. */
export function blockObject(properties: Properties): Code {
  return code`
    {
      ${present(properties).map((member) => code`${member},`)}
    }
  `;
}

function present(properties: Properties): Code[] {
  return properties.flatMap(([name, value]) =>
    value === undefined || value === false ? [] : [code`${key(name)}: ${value}`],
  );
}

export function jsonLiteral(value: Json): Code {
  if (typeof value === "string") return literal(value);
  if (Array.isArray(value)) return list(value.map(jsonLiteral));
  if (typeof value !== "object" || value === null) return String(value);
  return inlineObject(Object.entries(value).map(([name, member]) => [name, jsonLiteral(member)]));
}
