import { diagnostic } from "./diagnostics/diagnostic.js";
import type { Located, Report } from "./doc.js";
import type { Documented, Json } from "./source.js";
import type { TypeIndex } from "./type-index.js";
import type { Type } from "./types.js";
import { valueProblem } from "./value-fit.js";

/** The default and examples that comments give for a field or named type. They are checked once all types are read. */
export interface StatedValues {
  target: Documented & { type: Type; default?: Json };
  default?: Located<Json> | undefined;
  examples: Located<Json>[];
}

/** Sets on the target the values that fit its type, and reports the others. */
export function settleValues(
  { target, default: given, examples }: StatedValues,
  index: TypeIndex,
  report: Report,
): void {
  const settle = ({ value, location }: Located<Json>, code: "invalid-default" | "invalid-example"): Json[] => {
    const problem = valueProblem(value, target.type, index);
    if (problem === undefined)
      return [typeof value === "number" && isBigint(target.type, index) ? String(value) : value];
    report(diagnostic(code, { value: JSON.stringify(value), problem }, location));
    return [];
  };
  for (const value of given ? settle(given, "invalid-default") : []) target.default = value;
  const fitting = examples.flatMap((example) => settle(example, "invalid-example"));
  if (fitting.length > 0) target.examples = fitting;
}

function isBigint(declared: Type, index: TypeIndex): boolean {
  const type = index.wire(declared);
  return type.kind === "nullable" ? isBigint(type.type, index) : type.kind === "bigint";
}
