export type Severity = "error" | "warning";

/** One kind of mistake. `explain` takes the facts of one case and words its cause and its fix. */
export interface DiagnosticEntry<Params = never> {
  severity: Severity;
  explain: (params: Params) => { message: string; fix: string };
}

/** The codes of one area. Declare a table with `satisfies`, which keeps each entry's own parameters. */
export type DiagnosticTable = Record<string, DiagnosticEntry>;

/** An entry that stops generation: `error(({ name }: { name: string }) => ({ message, fix }))`. */
export function error<Params = Record<string, never>>(
  explain: DiagnosticEntry<Params>["explain"],
): DiagnosticEntry<Params> {
  return { severity: "error", explain };
}

/** An entry that is printed while generation goes on. */
export function warning<Params = Record<string, never>>(
  explain: DiagnosticEntry<Params>["explain"],
): DiagnosticEntry<Params> {
  return { severity: "warning", explain };
}
