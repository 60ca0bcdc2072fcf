import { at, badRequest, invalid } from "../../json/invalid.js";
import { getOwn, isObject } from "../../json/objects.js";
import { parsePath, type Segment } from "../path-pattern.js";
import type { writeQuery } from "./query.js";
import { type ObjectSpelling, type Spelling, spell, spellingOf } from "./spelling.js";

/** What only some routes need is passed in, so that other bundles can do without it. */
export interface UrlDescription {
  readonly path: string;
  readonly spelling: ObjectSpelling;
  /** Given when fields go in the query. */
  readonly query?: typeof writeQuery;
  /** Gets the path's segments before they are encoded, and throws to refuse them. */
  readonly check?: (texts: readonly string[]) => void;
}

/** Makes the function that builds a route's URL from its request's JSON. It throws a 400 for values no URL can say. */
export function urlFrom({ path, spelling, query, check }: UrlDescription): (json: string) => string {
  const segments = parsePath(path);
  return (json) => {
    const request: unknown = JSON.parse(json);
    const texts = segments.flatMap((segment) =>
      typeof segment === "string" ? [segment] : fill(segment, request, spelling),
    );
    check?.(texts);
    try {
      return `/${texts.map(encodeSegment).join("/")}${query?.(request, spelling, segments) ?? ""}`;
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
