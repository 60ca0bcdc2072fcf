import type { Method, Route } from "../definition.js";
import type { TypeIndex } from "../type-index.js";
import type { Versions } from "./comparison.js";

const placeholder = /(?<=\/)\{([^/]*?)(\.\.\.)?\}(?=\/|$)/g;

export function routeInWords({ verb, path }: Route): string {
  return `${verb} ${path}`;
}

/** A route as its callers see it, without the names of its parameters. */
export function routeKey({ verb, path }: Route): string {
  return `${verb} ${path.replace(placeholder, "{}")}`;
}

/**
 * Whether the new method answers an old route, with each segment meaning what it did. If so, it gives the fields that
 * the path now has under another name. If not, undefined.
 */
export function keptRoute(
  old: Route,
  methods: Versions<Method>,
  types: Versions<TypeIndex>,
): [string, string][] | undefined {
  const route = methods.after.routes.find((candidate) => routeKey(candidate) === routeKey(old));
  if (route === undefined) return undefined;
  const has = (version: keyof Versions<unknown>, name: string): boolean =>
    types[version]
      .objects(methods[version].request.type)
      .some(({ fields }) => fields.some((field) => field.wireName === name));
  const parameters = [...route.path.matchAll(placeholder)];
  const renamed: [string, string][] = [];
  for (const [at, [, before = "", wasRest]] of [...old.path.matchAll(placeholder)].entries()) {
    const [, after = "", isRest] = parameters[at] ?? [];
    if (wasRest && !isRest) return undefined;
    if (before.toLowerCase() === after.toLowerCase()) continue;
    if (`${before}${after}`.includes(".") || has("after", before) || has("before", after)) return undefined;
    renamed.push([before, after]);
  }
  return renamed;
}
