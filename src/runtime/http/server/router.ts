import { RpcError } from "../../errors.js";
import { parsePath } from "../path-pattern.js";

export interface Match<Target> {
  readonly target: Target;
  /** For each parameter of the path: its field, and its decoded text. */
  readonly parameters: readonly (readonly [field: readonly string[], text: string])[];
}

interface Leaf<Target> {
  readonly target: Target;
  readonly fields: readonly (readonly string[])[];
}

interface Node<Target> {
  readonly leaves: Map<string, Leaf<Target>>;
  readonly fixed: Map<string, Node<Target>>;
  parameter?: Node<Target>;
  rest?: Node<Target>;
}

/** Finds the target for a verb and a path. Fixed segments beat parameters, and those beat `{rest...}`. */
export class Router<Target> {
  readonly #root = newNode<Target>();
  /** Routes with no parameter, by path and verb: one look-up for most calls. */
  readonly #plain = new Map<string, Map<string, Match<Target>>>();

  /** Returns the target that has this route already, if there is one, and then changes nothing. */
  add(verb: string, path: string, target: Target): Target | undefined {
    let node = this.#root;
    const fields: (readonly string[])[] = [];
    for (const segment of parsePath(path)) {
      const parent = node;
      if (typeof segment === "string") {
        node = parent.fixed.get(segment) ?? newNode();
        parent.fixed.set(segment, node);
      } else {
        const branch = segment.rest ? "rest" : "parameter";
        node = parent[branch] ?? newNode();
        parent[branch] = node;
        fields.push(segment.field);
      }
    }
    const taken = node.leaves.get(verb);
    if (taken !== undefined) return taken.target;
    node.leaves.set(verb, { target, fields });
    if (fields.length === 0 && !path.includes("%")) {
      this.#plain.set(path, (this.#plain.get(path) ?? new Map()).set(verb, { target, parameters: [] }));
    }
    return undefined;
  }

  /** HEAD falls back on GET. Throws a 400 for a path that is not properly encoded. */
  find(verb: string, path: string): Match<Target> | undefined {
    const plain = this.#plain.get(path)?.get(verb);
    if (plain !== undefined) return plain;
    return this.#walk(path, (node, texts) => {
      const leaf = node.leaves.get(verb) ?? (verb === "HEAD" ? node.leaves.get("GET") : undefined);
      return leaf && { target: leaf.target, parameters: leaf.fields.map((field, i) => [field, texts[i] ?? ""]) };
    });
  }

  /** The verbs that have a route for this path. */
  verbs(path: string): string[] {
    const verbs = new Set<string>();
    this.#walk(path, (node) => {
      for (const verb of node.leaves.keys()) verbs.add(verb);
      return undefined;
    });
    if (verbs.has("GET")) verbs.add("HEAD");
    return [...verbs].sort();
  }

  /** Offers each node that fits the path to `accept`, best first, until it gives a match. */
  #walk(
    path: string,
    accept: (node: Node<Target>, texts: readonly string[]) => Match<Target> | undefined,
  ): Match<Target> | undefined {
    if (!path.startsWith("/")) return undefined;
    const segments = path.slice(1).split("/").map(decodeSegment);
    const visit = (node: Node<Target>, index: number, texts: readonly string[]): Match<Target> | undefined => {
      const segment = segments[index];
      if (segment === undefined) return accept(node, texts);
      const fixed = node.fixed.get(segment);
      const match = fixed && visit(fixed, index + 1, texts);
      if (match !== undefined || segment === "") return match;
      return (
        (node.parameter && visit(node.parameter, index + 1, [...texts, segment])) ??
        (node.rest && accept(node.rest, [...texts, segments.slice(index).join("/")]))
      );
    };
    return visit(this.#root, 0, []);
  }
}

function newNode<Target>(): Node<Target> {
  return { leaves: new Map(), fixed: new Map() };
}

function decodeSegment(segment: string): string {
  try {
    return segment.includes("%") ? decodeURIComponent(segment) : segment;
  } catch {
    throw new RpcError(400, "The path is not valid percent-encoded UTF-8.");
  }
}
