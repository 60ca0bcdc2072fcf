/** An item's place in a roster. */
export interface Seat<Item> {
  readonly item: Item;
  index: number;
}

/**
 * The items that are under way, in no order. A `Set` that fills and empties at the rate of events keeps making new
 * tables, and its old ones keep finished items alive until a full collection.
 */
export class Roster<Item> {
  readonly #seats: Seat<Item>[] = [];

  get size(): number {
    return this.#seats.length;
  }

  items(): Item[] {
    return this.#seats.map(({ item }) => item);
  }

  add(item: Item): Seat<Item> {
    const seat = { item, index: this.#seats.length };
    this.#seats.push(seat);
    return seat;
  }

  /** False if it was gone already. */
  delete(seat: Seat<Item>): boolean {
    if (this.#seats[seat.index] !== seat) return false;
    const last = this.#seats.pop();
    if (last !== undefined && last !== seat) {
      last.index = seat.index;
      this.#seats[seat.index] = last;
    }
    return true;
  }

  /** Removes all the items, and gives them. */
  take(): Item[] {
    return this.#seats.splice(0).map(({ item }) => item);
  }
}
