import { Invalid, invalid } from "./invalid.js";
import { type FieldNames, isObject } from "./objects.js";

/** A member of a union: its codec and, for an object with fixed fields, their names. */
export type Candidate<Output> = readonly [codec: (value: unknown) => Output | Invalid, fields?: FieldNames];

/**
 * The outcomes so far, while the outermost union is being matched. Without them, nested unions would try each inner
 * value once for every combination of the members around it.
 */
let outcomes: Map<object, Map<unknown, unknown>> | undefined;

/** Reads a value as the matching member that keeps most of it. */
export function readBest(value: unknown, candidates: readonly Candidate<unknown>[]): unknown {
  return remembered(value, candidates, () => choose(value, candidates, countValues));
}

/** Writes a value as the matching member that keeps most of it. */
export function writeBest(value: unknown, candidates: readonly Candidate<string>[]): string | Invalid {
  const json = remembered(value, candidates, () => choose(value, candidates, (text) => countValues(JSON.parse(text))));
  return typeof json === "string" || json instanceof Invalid ? json : invalid("matches no member of its union");
}

function remembered(value: unknown, union: object, match: () => unknown): unknown {
  if (outcomes === undefined) {
    outcomes = new Map();
    try {
      return match();
    } finally {
      outcomes = undefined;
    }
  }
  const known = outcomes.get(union) ?? new Map<unknown, unknown>();
  outcomes.set(union, known);
  if (!known.has(value)) known.set(value, match());
  return known.get(value);
}

/** When no member matches, the problems are those of the one that came closest. */
function choose<Output>(
  value: unknown,
  candidates: readonly Candidate<Output>[],
  size: (output: Output) => number,
): Output | Invalid {
  const ranked = candidates
    .map(([codec, fields]) => ({ codec, kept: fieldsKept(value, fields) }))
    .sort((a, b) => b.kept - a.kept);
  let best: { output: Output; kept: number } | undefined;
  let closest: Invalid | undefined;
  for (const { codec, kept } of ranked) {
    if (best !== undefined && kept < best.kept) break;
    const output = codec(value);
    if (!(output instanceof Invalid)) {
      if (best === undefined || size(output) > size(best.output)) best = { output, kept };
    } else if (
      closest === undefined ||
      (kept === ranked[0]?.kept && output.problems.length < closest.problems.length)
    ) {
      closest = output;
    }
  }
  return best ? best.output : (closest ?? invalid("matches no member of its union"));
}

/** A key that is spelt exactly counts for more than one in another letter case. */
function fieldsKept(value: unknown, fields: FieldNames | undefined): number {
  if (!isObject(value)) return 0;
  let kept = 0;
  for (const key in value) {
    const name = fields ? fields.find(key) : key;
    if (name !== undefined && value[key] !== undefined) kept += name === key ? 2 : 1;
  }
  return kept;
}

function countValues(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  const plain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  const members = value instanceof Map || value instanceof Set ? value.values() : plain ? Object.values(value) : [];
  let count = 1;
  for (const member of members) count += countValues(member);
  return count;
}
