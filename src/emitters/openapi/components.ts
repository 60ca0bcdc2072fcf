import { Names, type Node } from "./annotations.js";

/** Defaults fill requests only, so a type that has one differs between the two. */
export type Direction = "request" | "result";

/** One use of a type as a component: by one definition, in one direction. */
export interface Use {
  name: string;
  /** The name is ours, not the user's, so it gives way. */
  invented: boolean;
  direction: Direction;
  build(): Node;
}

interface Entry extends Use {
  /** The entries that its schema refers to, in order. */
  targets: Entry[];
  /** Equal for entries of one name that no difference has been found between. */
  variant: number;
  key?: string;
}

const PREFIX = "#/components/schemas/";

/**
 * The named schemas of a document. Uses of one name share a component unless their schemas differ, at any depth. That
 * is known only when all uses are, so `collect` builds the document's paths twice.
 */
export class Components {
  readonly #entries = new Map<string, Entry>();
  #targets: Entry[] = [];

  /** The `$ref` of a use. `id` is the same whenever the use is. */
  reference(id: string, use: Use): string {
    const entry = this.#entries.get(id) ?? { ...use, targets: [], variant: 0 };
    this.#entries.set(id, entry);
    this.#targets.push(entry);
    return PREFIX + (entry.key ?? entry.name);
  }

  /** What `build` gives once the references have their last names, and the schemas that they lead to. */
  collect<T>(build: () => T, reserved: readonly string[]): { built: T; schemas: [string, Node][] } {
    build();
    const groups = this.#group();
    separate(groups);
    name(groups, new Names(reserved));
    const schemas = new Map<string, Node>();
    for (const { key, build } of this.#entries.values()) if (key && !schemas.has(key)) schemas.set(key, build());
    return { built: build(), schemas: [...schemas] };
  }

  /** The entries by name, with variants for those whose own schemas differ. */
  #group(): Map<string, Entry[]> {
    const groups = new Map<string, Entry[]>();
    const texts = new Map<string, number>();
    // Building one adds those that it refers to, which this loop then reaches: no recursion, however long the chain.
    for (const entry of this.#entries.values()) {
      this.#targets = entry.targets;
      entry.variant = numberOf(texts, JSON.stringify(entry.build()));
      append(groups, entry.name, entry);
    }
    this.#targets = [];
    return groups;
  }
}

/** Splits variants until the entries of each refer to the same variants. */
function separate(groups: Map<string, Entry[]>): void {
  const users = new Map<string, string[]>();
  for (const [name, entries] of groups) {
    for (const target of entries.flatMap(({ targets }) => targets)) append(users, target.name, name);
  }
  const pending = new Set(groups.keys());
  for (const name of pending) {
    pending.delete(name);
    const entries = groups.get(name) ?? [];
    const before = new Set(entries.map(({ variant }) => variant)).size;
    const kinds = new Map<string, number>();
    const variants = entries.map((entry) => numberOf(kinds, [entry, ...entry.targets].map((it) => it.variant).join()));
    if (kinds.size === before) continue;
    for (const [at, entry] of entries.entries()) entry.variant = variants[at] ?? 0;
    for (const user of users.get(name) ?? []) pending.add(user);
  }
}

/** Declared names go first. Where a name has variants, one that only requests use ends in `Input`. */
function name(groups: Map<string, Entry[]>, names: Names): void {
  const claims = [...groups].flatMap(([name, entries]) => {
    const variants = new Map<number, Entry[]>();
    for (const entry of entries) append(variants, entry.variant, entry);
    return [...variants.values()].map((same, at) => {
      const input = !same.some(isResult) && entries.some(isResult);
      const rank = input || same.every(({ invented }) => invented) ? 2 : Math.min(at, 1);
      return { same, wanted: input ? `${name}Input` : name, rank };
    });
  });
  for (const { same, wanted } of claims.sort((a, b) => a.rank - b.rank)) {
    const key = names.take(wanted);
    for (const entry of same) entry.key = key;
  }
}

function isResult({ direction }: Entry): boolean {
  return direction === "result";
}

function numberOf(numbers: Map<string, number>, text: string): number {
  const number = numbers.get(text) ?? numbers.size;
  numbers.set(text, number);
  return number;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key) ?? [];
  list.push(item);
  lists.set(key, list);
}
