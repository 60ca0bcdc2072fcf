/** A segment of a route's path: fixed text, or a parameter that takes one segment or all the `rest`. */
export type Segment = string | { readonly field: readonly string[]; readonly rest: boolean };

/** Reads a path such as `/users/{user.id}/files/{path...}`. */
export function parsePath(path: string): Segment[] {
  return path
    .slice(1)
    .split("/")
    .map((segment) => {
      const [, name, dots] = /^\{(.+?)(\.\.\.)?\}$/.exec(segment) ?? [];
      return name === undefined ? segment : { field: name.split("."), rest: dots !== undefined };
    });
}
