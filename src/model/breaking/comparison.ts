import type { DiagnosticCode, DiagnosticParams } from "../diagnostics/catalogue.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Location } from "../source.js";
import type { TypeIndex } from "../type-index.js";
import type { Type } from "../types.js";

/** Something in its old version and in its new one. */
export interface Versions<T> {
  before: T;
  after: T;
}

/** A change that breaks somebody. `source` is the definition that its location lies in. */
export interface Finding {
  diagnostic: Diagnostic;
  source: keyof Versions<unknown>;
}

/** What a change is told about: `Order.items[]`, and where the new source declares it. */
export interface Place {
  subject: string;
  location: Location;
}

/** Two versions of a type. Old callers write a request for the new server, and read a result that it writes. */
export interface Pair extends Versions<Type> {
  side: "request" | "result";
  place: Place;
  /** The wire name of a discriminant whose values have been compared already. */
  tag?: string | undefined;
  /** Fields that travel by their position in the path, so that their names are free to change: old name to new. */
  pathNames?: readonly [string, string][] | undefined;
  /** The fields of both objects are parameters. */
  parameters?: boolean | undefined;
  /** Whoever reads this value takes `null` for its absence. */
  nullIsAbsent?: boolean | undefined;
}

export type TypeChangeCode = {
  [Code in DiagnosticCode]: DiagnosticParams[Code] extends { subject: string; change: string; methods: string }
    ? Code
    : never;
}[DiagnosticCode];

/** What the rules are given to compare one pair. */
export interface Comparison {
  pair: Pair;
  types: Versions<TypeIndex>;
  /** By default a change is at the pair's place, in the new source. */
  report(code: TypeChangeCode, change: string, place?: Place, source?: Finding["source"]): void;
  /** Has another pair of the same side compared, later and at most once. */
  follow(pair: Omit<Pair, "side">): void;
}

/** Reports that whoever writes the pair's value may now write one that its reader does not take. */
export function reportMisfit({ pair, report }: Comparison, change: string): void {
  report(pair.side === "request" ? "request-narrowed" : "result-widened", change);
}

export function within({ subject, location }: Place, step: string): Place {
  return { subject: `${subject}${step}`, location };
}
