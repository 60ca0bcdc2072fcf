import type { ScalarType, ScalarValue } from "./descriptor.js";

const TEXTS = ["", "a", "__proto__", "\u0000", '"\\\n\t', "\ufeff", "é", "日本語", "😀", "\u{10ffff}", "x".repeat(130)];
const FLOATS = [0, -0, 1, -1.5, Number.NaN, Infinity, -Infinity, 2 ** -149, 3.4028234663852886e38];
const DOUBLES = [...FLOATS, Number.MIN_VALUE, Number.MAX_VALUE, 0.1];

/** Seeded values, which lean towards the edges of their types. Not for secrets. */
export class RandomSource {
  #state: number;

  constructor(seed: number) {
    this.#state = (seed ^ (seed / 2 ** 32)) | 0;
  }

  /** A whole number from 0 up to, but not including, `limit`, which is at most 2³². */
  below(limit: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]): T | undefined {
    return choices[this.below(choices.length)];
  }

  /** Both ends are included, and come often. */
  between(least: number, most: number): number {
    const within = least + Math.floor((this.below(2 ** 32) / 2 ** 32) * (most - least + 1));
    return this.pick([least, most, within, within]) ?? within;
  }

  word(): string {
    return String.fromCharCode(...Array.from({ length: 1 + this.below(12) }, () => 97 + this.below(26)));
  }

  scalar(type: ScalarType): ScalarValue {
    switch (type) {
      case "bool":
        return this.below(2) === 1;
      case "string":
        return this.below(2) ? this.word() : `${this.pick(TEXTS)}${this.below(2) ? "" : this.word()}`;
      case "bytes":
        return Uint8Array.from({ length: this.pick([0, 1, 2, 3, 16, 130]) ?? 0 }, () => this.below(256));
      case "float":
        return Math.fround(this.#real(FLOATS));
      case "double":
        return this.#real(DOUBLES);
      case "int32":
      case "sint32":
      case "sfixed32":
        return Number(BigInt.asIntN(32, this.#bits(32)));
      case "uint32":
      case "fixed32":
        return Number(BigInt.asUintN(32, this.#bits(32)));
      case "int64":
      case "sint64":
      case "sfixed64":
        return BigInt.asIntN(64, this.#bits(64));
      case "uint64":
      case "fixed64":
        return BigInt.asUintN(64, this.#bits(64));
    }
  }

  #real(edges: readonly number[]): number {
    return this.below(3) ? (this.below(2 ** 32) - 2 ** 31) / 10 ** this.below(12) : (this.pick(edges) ?? 0);
  }

  #bits(width: number): bigint {
    const power = 1n << BigInt(this.below(width));
    const top = 1n << BigInt(width - 1);
    const any = ((BigInt(this.below(2 ** 32)) << 32n) | BigInt(this.below(2 ** 32))) % power;
    return this.pick([0n, -1n, top, top - 1n, power, power - 1n, any, any, any, -any]) ?? any;
  }
}
