/** One binding of `google.api.http`, as generated code gives it. Fields go by their wire names. */
export interface HttpRule {
  /** Each is fixed text, or `*`, or (only once) `**`. */
  readonly segments: readonly string[];
  /** Each takes the segments from `start` up to, but without, `end`. */
  readonly variables: readonly { readonly field: readonly string[]; readonly start: number; readonly end: number }[];
  /** What follows the last segment, after a colon. */
  readonly suffix?: string;
  /** `*`, or a field. */
  readonly body?: string;
  /** `unset` is the JSON text for a result that leaves the field out. */
  readonly responseBody?: { readonly field: string; readonly unset: string };
}

/** The decoded text of each variable, given the segments of a path that fits the rule, still encoded. */
export function variableTexts(rule: HttpRule, encoded: readonly string[]): [readonly string[], string][] {
  const deep = rule.segments.indexOf("**");
  const place = (index: number): number =>
    deep >= 0 && index > deep ? index + encoded.length - rule.segments.length : index;
  return rule.variables.map(({ field, start, end }) => {
    const text = encoded.slice(place(start), place(end)).join("/");
    // Over several segments an encoded slash stays as it is, or it could not be told from one that separates them.
    const single = end - start === 1 && start !== deep;
    return [field, decodeURIComponent(single ? text : text.replace(/%(?=2f)/gi, "%25"))];
  });
}
