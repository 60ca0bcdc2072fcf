import type { Documented, Json } from "../../model/source.js";

/** An object of the document: a schema, an operation, a parameter. */
export type Node = { [key: string]: Json };

/** The node without its undefined entries. */
export function node(entries: Record<string, Json | undefined>): Node {
  const present = Object.entries(entries).flatMap(([key, value]): [string, Json][] =>
    value === undefined ? [] : [[key, value]],
  );
  return Object.fromEntries(present);
}

/** Joins the texts that are there. Undefined if there is none. */
export function paragraphs(...texts: (Json | undefined)[]): string | undefined {
  return texts.filter((text) => typeof text === "string" && text !== "").join("\n\n") || undefined;
}

/** A declaration's prose, and why it is deprecated. */
export function prose({ docs, deprecated }: Documented): string | undefined {
  return paragraphs(docs, deprecated && `Deprecated: ${deprecated}`);
}

/** The schema with what a declaration's comment says, ahead of any description that it has. */
export function annotated(schema: Node, documented: Documented): Node {
  const { description, ...rest } = schema;
  return node({
    description: paragraphs(prose(documented), description),
    ...rest,
    deprecated: documented.deprecated === undefined ? undefined : true,
    examples: documented.examples,
  });
}

/** Gives out names that are legal as component keys and operation ids, each once. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Set(reserved);
  }

  take(wanted: string): string {
    const stem = wanted.replace(/[^\w]/gu, (letter) => `u${letter.codePointAt(0)?.toString(16)}`);
    let name = stem;
    while (this.#taken.has(name)) {
      const count = (this.#counts.get(stem) ?? 1) + 1;
      this.#counts.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.#taken.add(name);
    return name;
  }
}
