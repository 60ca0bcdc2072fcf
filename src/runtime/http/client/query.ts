import type { Segment } from "../path-pattern.js";
import { type ObjectSpelling, spellPairs } from "./spelling.js";

/** The query, with its `?`, for the fields that are not in the path. Empty if there are none. */
export function writeQuery(request: unknown, spelling: ObjectSpelling, path: readonly Segment[]): string {
  const search = spellPairs(request, spelling)
    .filter(([key]) => !path.some((segment) => typeof segment !== "string" && segment.field.join(".") === key))
    .map((pair) => pair.map(encodeURIComponent).join("="))
    .join("&");
  return search && `?${search}`;
}
