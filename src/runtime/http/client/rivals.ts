import { badRequest, invalid } from "../../json/invalid.js";
import { parsePath, type Segment } from "../path-pattern.js";

/** Makes a check that throws a 400 for a path that one of `rivals`, routes that the server prefers, would take. */
export function refuseRivals(rivals: readonly string[]): (texts: readonly string[]) => void {
  const patterns = rivals.map(parsePath);
  return (texts) => {
    const rival = patterns.findIndex((pattern) => fits(pattern, texts));
    if (rival >= 0) throw badRequest(invalid(`has a path value that would reach the route ${rivals[rival]}`));
  };
}

function fits(pattern: readonly Segment[], texts: readonly string[]): boolean {
  const last = pattern.at(-1);
  const open = typeof last === "object" && last.rest;
  if (open ? texts.length < pattern.length : texts.length !== pattern.length) return false;
  return pattern.every((segment, index) => typeof segment !== "string" || segment === texts[index]);
}
