import type { MessageDescriptor, Range } from "../descriptors/types.js";
import { WireFields } from "../descriptors/wire-fields.js";
import type { ProtoRange } from "../syntax/tree.js";

export const MAX_FIELD_NUMBER = 2 ** 29 - 1;
export const MAX_INT32 = 2 ** 31 - 1;

/** Both ends are included. */
export function rangeOf({ from, to }: ProtoRange, max: number): Range {
  return { start: Number(from.value), end: to === "max" ? max : Number((to ?? from).value) };
}

export function isMessageSet({ options }: MessageDescriptor): boolean {
  return options !== undefined && new WireFields(options).flag(1) === true;
}

/** Finds which of many ranges, with both ends included, holds a number. */
export class RangeIndex<Item extends Range> {
  readonly #sorted: Item[];
  /** For each of the sorted ranges, the one up to there that ends last. */
  readonly #furthest: Item[] = [];

  constructor(items: readonly Item[]) {
    this.#sorted = items.toSorted((a, b) => a.start - b.start);
    for (const item of this.#sorted) {
      const last = this.#furthest.at(-1);
      this.#furthest.push(last && last.end >= item.end ? last : item);
    }
  }

  find(number: number): Item | undefined {
    let low = 0;
    for (let high = this.#sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.#sorted[middle]?.start ?? 0) <= number) low = middle + 1;
      else high = middle;
    }
    const item = low === 0 ? undefined : this.#furthest[low - 1];
    return item && item.end >= number ? item : undefined;
  }

  overlaps(): [Item, Item][] {
    return this.#sorted.flatMap((item, index): [Item, Item][] => {
      const before = this.#furthest[index - 1];
      return before && before.end >= item.start ? [[before, item]] : [];
    });
  }
}
