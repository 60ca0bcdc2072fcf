import type { HttpRule } from "../../model/definition.js";
import type { Code } from "../printer/code.js";
import { jsonLiteral } from "../typescript/syntax.js";

/** A binding of `google.api.http`, less what only clients need. */
export function ruleCode(rule: HttpRule): Code {
  return jsonLiteral({ ...rule, variables: rule.variables.map(({ field, start, end }) => ({ field, start, end })) });
}
