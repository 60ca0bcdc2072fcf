import { RpcError } from "../../errors.js";
import { parsePath } from "../path-pattern.js";
import { type HttpRule, variableTexts } from "./rule.js";

export interface Match<Target> {
  readonly target: Target;
  /** For each parameter of the path: its field, and its decoded text. */
  readonly parameters: readonly (readonly [field: readonly string[], text: string])[];
}

interface Leaf<Target> {
  readonly target: Target;
  readonly fields: readonly (readonly string[])[];
  readonly rule?: HttpRule;
}

interface Node<Target> {
  readonly leaves: Map<string, Leaf<Target>>;
  readonly fixed: Map<string, Node<Target>>;
  parameter?: Node<Target>;
  rest?: Node<Target>;
  /** For `**`: the segments that may follow it, best first. */
  tails?: { readonly segments: readonly string[]; readonly node: Node<Target> }[];
  suffixed?: Map<string, Node<Target>>;
}

/** `texts` are what the parameters took, and `encoded` is the segments as they came, less any suffix. */
type Accept<Target> = (
  node: Node<Target>,
  texts: readonly string[],
  encoded: readonly string[],
) => Match<Target> | undefined;

/**
 * Finds the target for a verb and a path. Fixed segments beat parameters, and those beat `{rest...}` and `**`. A path
 * that fits a rule with a `:suffix` is for such rules alone.
 */
export class Router<Target> {
  readonly #root = newNode<Target>();
  /** Routes with no parameter, by path and verb: one look-up for most calls. */
  readonly #plain = new Map<string, Map<string, Match<Target>>>();
  #hasSuffixes = false;

  /** Returns the target that has this route already, if there is one, and then changes nothing. */
  add(verb: string, path: string, target: Target): Target | undefined {
    let node = this.#root;
    const fields: (readonly string[])[] = [];
    for (const segment of parsePath(path)) {
      const parent = node;
      if (typeof segment === "string") {
        node = childOf(parent.fixed, segment);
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

  /** As `add`. The verb may be `*`. */
  addRule(verb: string, rule: HttpRule, target: Target): Target | undefined {
    let node = this.#root;
    for (const [index, segment] of rule.segments.entries()) {
      if (segment === "**") {
        node = tailOf(node, rule.segments.slice(index + 1));
        break;
      }
      if (segment === "*") node.parameter ??= newNode();
      node = (segment === "*" && node.parameter) || childOf(node.fixed, segment);
    }
    if (rule.suffix !== undefined) {
      this.#hasSuffixes = true;
      node.suffixed ??= new Map();
      node = childOf(node.suffixed, rule.suffix);
    }
    const taken = node.leaves.get(verb);
    if (taken === undefined) node.leaves.set(verb, { target, fields: [], rule });
    return taken?.target;
  }

  /** HEAD falls back on GET, and every verb on `*`. Throws a 400 for a path that is not properly encoded. */
  find(verb: string, path: string): Match<Target> | undefined {
    const plain = this.#plain.get(path)?.get(verb);
    if (plain !== undefined) return plain;
    return this.#walk(path, ({ leaves }, texts, encoded) => {
      const leaf = leaves.get(verb) ?? (verb === "HEAD" ? leaves.get("GET") : undefined) ?? leaves.get("*");
      if (leaf?.rule) return { target: leaf.target, parameters: variableTexts(leaf.rule, encoded) };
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
  #walk(path: string, accept: Accept<Target>): Match<Target> | undefined {
    if (!path.startsWith("/")) return undefined;
    const colon = this.#hasSuffixes ? path.lastIndexOf(":") : -1;
    if (colon >= 0 && !path.includes("/", colon)) {
      const suffix = decodeSegment(path.slice(colon + 1));
      let fitted = false;
      const match = this.#descend(path.slice(0, colon), (node, texts, encoded) => {
        const suffixed = node.suffixed?.get(suffix);
        fitted ||= suffixed !== undefined;
        return suffixed && accept(suffixed, texts, encoded);
      });
      if (fitted) return match;
    }
    return this.#descend(path, accept);
  }

  #descend(path: string, accept: Accept<Target>): Match<Target> | undefined {
    const encoded = path.slice(1).split("/");
    const segments = encoded.map(decodeSegment);
    const visitTails = ({ tails = [] }: Node<Target>, index: number): Match<Target> | undefined => {
      if (path !== "/" && segments.includes("", index)) return undefined;
      for (const tail of tails) {
        const start = segments.length - tail.segments.length;
        const fits = start >= index && tail.segments.every((text, i) => text === "*" || text === segments[start + i]);
        const match = fits ? accept(tail.node, [], encoded) : undefined;
        if (match !== undefined) return match;
      }
      return undefined;
    };
    const visit = (node: Node<Target>, index: number, texts: readonly string[]): Match<Target> | undefined => {
      const segment = segments[index];
      if (segment === undefined) return accept(node, texts, encoded) ?? (node.tails && visitTails(node, index));
      const fixed = node.fixed.get(segment);
      const match = fixed && visit(fixed, index + 1, texts);
      if (match !== undefined || segment === "") return match ?? (node.tails && visitTails(node, index));
      return (
        (node.parameter && visit(node.parameter, index + 1, [...texts, segment])) ??
        (node.rest && accept(node.rest, [...texts, segments.slice(index).join("/")], encoded)) ??
        (node.tails && visitTails(node, index))
      );
    };
    return visit(this.#root, 0, []);
  }
}

function newNode<Target>(): Node<Target> {
  return { leaves: new Map(), fixed: new Map() };
}

function childOf<Target>(children: Map<string, Node<Target>>, key: string): Node<Target> {
  const child = children.get(key) ?? newNode();
  children.set(key, child);
  return child;
}

function tailOf<Target>(parent: Node<Target>, segments: readonly string[]): Node<Target> {
  parent.tails ??= [];
  const known = parent.tails.find((tail) => JSON.stringify(tail.segments) === JSON.stringify(segments));
  if (known !== undefined) return known.node;
  const node = newNode<Target>();
  // From the left, fixed text beats the end of the path, which beats `*`.
  const rank = (texts: readonly string[]): string => `${texts.map((text) => (text === "*" ? 2 : 0)).join("")}1`;
  parent.tails.push({ segments, node });
  parent.tails.sort((first, second) => rank(first.segments).localeCompare(rank(second.segments)));
  return node;
}

function decodeSegment(segment: string): string {
  try {
    return segment.includes("%") ? decodeURIComponent(segment) : segment;
  } catch {
    throw new RpcError(400, "The path is not valid percent-encoded UTF-8.");
  }
}
