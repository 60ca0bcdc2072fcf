import type { Language } from "./language.js";

/** Hands out names that are legal and distinct: those of one file, one type's members or one function's variables. */
export class Scope {
  readonly #language: Language;
  readonly #taken: Set<string>;
  readonly #suffixes = new Map<string, number>();

  constructor(language: Language, taken: Iterable<string> = []) {
    this.#language = language;
    this.#taken = new Set(taken);
  }

  /** `wanted` if it can be had; with `_` after it if it is reserved; with a number if it is taken. */
  claim(wanted: string): string {
    const legal = this.#language.identifier(wanted);
    const base = this.#language.reserved.has(legal) ? `${legal}_` : legal;
    let name = base;
    let suffix = this.#suffixes.get(base) ?? 1;
    while (this.#taken.has(name) || this.#language.reserved.has(name)) name = `${base}${++suffix}`;
    this.#suffixes.set(base, suffix);
    this.#taken.add(name);
    return name;
  }
}
