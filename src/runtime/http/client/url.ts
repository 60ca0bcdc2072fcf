import { at, badRequest, invalid } from "../../json/invalid.js";
import { getOwn, isObject } from "../../json/objects.js";
import { parsePath, type Segment } from "../path-pattern.js";

/**
 * How a value is spelt in a URL. `text`: a string as it is. `mixed`: a string in quotes if it could be taken for
 * another type. `list`: a key for each item. An object: dotted keys. All else is JSON text.
 */
export type Spelling = "text" | "mixed" | "list" | ObjectSpelling;

export interface ObjectSpelling {
  readonly fields: readonly (readonly [wireName: string, spelling: Spelling])[];
  /** For all other keys. */
  readonly rest?: Spelling;
}

export interface UrlDescription {
  readonly path: string;
  readonly spelling: ObjectSpelling;
  /** The fields that are not in the path go in the query. */
  readonly query: boolean;
  /** Paths of other routes that the server prefers when both fit. */
  readonly rivals?: readonly string[];
}

const LOOKS_LIKE_JSON = /^(?:["[{]|[-+.\d][-+.\deE]*$|true$|false$|null$)/;

/** Makes the function that builds a route's URL from its request's JSON. It throws a 400 for values no URL can say. */
export function urlFrom({ path, spelling, query, rivals = [] }: UrlDescription): (json: string) => string {
  const segments = parsePath(path);
  const inPath = segments.flatMap((segment) => (typeof segment === "string" ? [] : [segment.field.join(".")]));
  const patterns = rivals.map(parsePath);
  return (json) => {
    const request: unknown = JSON.parse(json);
    const texts = segments.flatMap((segment) =>
      typeof segment === "string" ? [segment] : fill(segment, request, spelling),
    );
    const rival = patterns.findIndex((pattern) => fits(pattern, texts));
    if (rival >= 0) throw badRequest(invalid(`has a path value that would reach the route ${rivals[rival]}`));
    const pairs = query ? spellPairs(request, spelling).filter(([key]) => !inPath.includes(key)) : [];
    try {
      const search = pairs.map((pair) => pair.map(encodeURIComponent).join("=")).join("&");
      return `/${texts.map(encodeSegment).join("/")}${search && `?${search}`}`;
    } catch {
      throw badRequest(invalid("has text for the URL that is not valid Unicode"));
    }
  };
}

function encodeSegment(text: string): string {
  return encodeURIComponent(text).replace(/%3A|%40/g, decodeURIComponent);
}

function fill({ field, rest }: Exclude<Segment, string>, request: unknown, root: Spelling): string[] {
  const value = field.reduce((holder, name) => (isObject(holder) ? getOwn(holder, name) : undefined), request);
  const text = value === undefined ? "" : spell(value, field.reduce(spellingOf, root));
  const parts = rest ? text.split("/") : [text];
  // URL parsers and proxies resolve these away, so the call would go elsewhere.
  if (text === "" || parts.includes(".") || parts.includes("..")) {
    throw badRequest(
      field.reduceRight(
        (found, name) => at(name, found),
        invalid('is part of the path, so it cannot be empty, "." or ".."'),
      ),
    );
  }
  return parts.includes("") ? [text] : parts;
}

function fits(pattern: readonly Segment[], texts: readonly string[]): boolean {
  const last = pattern.at(-1);
  const open = typeof last === "object" && last.rest;
  if (open ? texts.length < pattern.length : texts.length !== pattern.length) return false;
  return pattern.every((segment, index) => typeof segment !== "string" || segment === texts[index]);
}

function spellingOf(parent: Spelling, name: string): Spelling {
  return (
    (typeof parent === "object" && (parent.fields.find(([field]) => field === name)?.[1] ?? parent.rest)) || "mixed"
  );
}

/** The keys and texts that spell the fields of an object, in a query or a form. */
export function spellPairs(value: unknown, spelling: Spelling, prefix = ""): [key: string, text: string][] {
  return Object.entries(isObject(value) ? value : {}).flatMap(([name, member]): [string, string][] => {
    const [key, how] = [prefix + name, spellingOf(spelling, name)];
    if (typeof how === "object" && isObject(member) && Object.keys(member).length > 0)
      return spellPairs(member, how, `${key}.`);
    if (how === "list" && Array.isArray(member) && (member.length > 1 || !/^(?:\[|null$|$)/.test(String(member)))) {
      return member.map((item) => [key, spell(item, "text")]);
    }
    return [[key, spell(member, how)]];
  });
}

function spell(value: unknown, spelling: Spelling): string {
  return typeof value === "string" && (spelling === "text" || !LOOKS_LIKE_JSON.test(value))
    ? value
    : JSON.stringify(value);
}
