/** @import { RpcRoute } from "./call.js" */
import { memberOf } from "./codec.js";
import { isRecord, unsendable } from "./errors.js";

/**
 * How a value is spelt in a URL. `text`: a string as it is. `mixed`: a string in quotes if it could be taken for
 * another type. `list`: a key for each item. An object: dotted keys, with `*` for all others. All else is JSON text.
 * @typedef {"text" | "mixed" | "list" | { [wireName: string]: RpcSpelling }} RpcSpelling
 */

/** @type {(parent: RpcSpelling, name: string) => RpcSpelling} */
const spellingOf = (parent, name) =>
  (typeof parent === "object" && parent[Object.hasOwn(parent, name) ? name : "*"]) || "mixed";

const LOOKS_LIKE_JSON = /^(?:["[{]|[-+.\d][-+.\deE]*$|true$|false$|null$)/;

/** @type {(value: unknown, spelling: RpcSpelling) => string} */
const spellValue = (value, spelling) =>
  typeof value === "string" && (spelling === "text" || !LOOKS_LIKE_JSON.test(value)) ? value : JSON.stringify(value);

/**
 * The keys and texts that spell the fields of an object, in a query or a form.
 * @type {(value: unknown, spelling: RpcSpelling, prefix?: string) => [string, string][]}
 */
export const spellPairs = (value, spelling, prefix = "") =>
  Object.entries(isRecord(value) ? value : {}).flatMap(([name, member]) => {
    const [key, how] = [prefix + name, spellingOf(spelling, name)];
    if (typeof how === "object" && isRecord(member) && Object.keys(member).length > 0) {
      return spellPairs(member, how, `${key}.`);
    }
    if (how === "list" && Array.isArray(member) && (member.length > 1 || !/^(?:\[|null$|$)/.test(String(member)))) {
      return member.map((item) => [key, spellValue(item, "text")]);
    }
    return member === undefined ? [] : [[key, spellValue(member, how)]];
  });

/**
 * The query, with its `?`, for the fields that are not in the path.
 * @type {(route: RpcRoute, json: unknown) => string}
 */
export const writeQuery = ({ path, spelling = {} }, json) => {
  const search = spellPairs(json, spelling)
    .filter(([key]) => !path.includes(`{${key}}`) && !path.includes(`{${key}...}`))
    .map((pair) => pair.map(encodeURIComponent).join("="))
    .join("&");
  return search && `?${search}`;
};

/**
 * Fills a path's parameters, and refuses the values that would take the call to another route.
 * @type {(route: RpcRoute, json: unknown) => string}
 */
export const fillPath = ({ path, spelling = {}, rivals = [] }, json) => {
  const texts = path.split("/").flatMap((segment) => {
    const [, field, rest] = /^\{(.+?)(\.\.\.)?\}$/.exec(segment) ?? [];
    if (field === undefined) return [segment];
    const names = field.split(".");
    const value = names.reduce((holder, name) => (isRecord(holder) ? memberOf(holder, name) : undefined), json);
    const text = value === undefined ? "" : spellValue(value, names.reduce(spellingOf, spelling));
    const parts = rest ? text.split("/") : [text];
    if (text === "" || parts.includes(".") || parts.includes("..")) {
      throw unsendable(field, 'is part of the path, so it cannot be empty, "." or ".."');
    }
    return parts.includes("") ? [text] : parts;
  });
  for (const rival of rivals) {
    const pattern = rival.split("/");
    const asLong = rival.endsWith("...}") ? texts.length >= pattern.length : texts.length === pattern.length;
    if (asLong && pattern.every((segment, index) => segment.startsWith("{") || segment === texts[index])) {
      throw unsendable("", `has a path value that would reach the route ${rival}`);
    }
  }
  return texts.map((text) => encodeURIComponent(text).replace(/%3A|%40/g, decodeURIComponent)).join("/");
};
