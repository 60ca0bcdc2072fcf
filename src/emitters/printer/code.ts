/**
 * A piece of output. A plain string is trusted code: users' text goes in through `literal`, `docs` or a `Name`, which
 * the printer escapes for the language. The items of an array stand on lines of their own. `undefined` and `false`
 * print nothing, and a line that holds only those is dropped.
 */
export type Code = string | number | false | undefined | Name | Node | readonly Code[];

export type Node =
  | { readonly kind: "template"; readonly texts: readonly string[]; readonly values: readonly Code[] }
  | { readonly kind: "join"; readonly items: readonly Code[]; readonly separator: string }
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "docs"; readonly text: string }
  /** Where the imports go. */
  | { readonly kind: "imports" };

/** Where a name is imported from. */
export interface Origin {
  readonly module: string;
  /** The name in that module. Absent when the module itself is what is named, as in Go. */
  readonly name?: string;
  /** Needed for types alone. */
  readonly typeOnly?: boolean;
}

/** A name at the top level of a file. Its spelling is settled when the file is printed, so it cannot clash. */
export class Name {
  readonly wanted: string;
  readonly origin: Origin | undefined;
  /** Users refer to it, so others give way to it. */
  readonly exported: boolean;

  private constructor(wanted: string, origin: Origin | undefined, exported: boolean) {
    this.wanted = wanted;
    this.origin = origin;
    this.exported = exported;
  }

  static local(wanted: string): Name {
    return new Name(wanted, undefined, false);
  }

  static exported(wanted: string): Name {
    return new Name(wanted, undefined, true);
  }

  /** Names with the same origin are one name. It is imported only into the files that use it. */
  static imported(origin: Origin, wanted: string = origin.name ?? origin.module): Name {
    return new Name(wanted, origin, false);
  }
}

export const IMPORTS: Code = { kind: "imports" };

const dedented = new WeakMap<TemplateStringsArray, readonly string[]>();

/**
 * Code as it will read. A template that starts with a line break loses that, its last line break and its common
 * indentation. A value of several lines takes the indentation of the line that it starts on.
 */
export function code(texts: TemplateStringsArray, ...values: Code[]): Code {
  let known = dedented.get(texts);
  if (known === undefined) {
    known = dedent(texts);
    dedented.set(texts, known);
  }
  return { kind: "template", texts: known, values };
}

/** The items that print something, with `separator` between them. */
export function join(items: readonly Code[], separator: string): Code {
  return { kind: "join", items, separator };
}

/** The items with an empty line between them. */
export function paragraphs(items: readonly Code[]): Code {
  return join(items, "\n\n");
}

/** A string literal. */
export function literal(text: string): Code {
  return { kind: "literal", text };
}

/** A doc comment of those paragraphs that there are, or nothing. */
export function docs(...parts: (string | false | undefined)[]): Code {
  const text = parts.filter(Boolean).join("\n\n");
  return text !== "" && { kind: "docs", text };
}

function dedent(texts: readonly string[]): readonly string[] {
  if (!texts[0]?.startsWith("\n")) return texts;
  const margin = /^\n( *)/.exec(texts[0])?.[1] ?? "";
  return texts.map((text, index) => {
    const body = (index === texts.length - 1 ? text.replace(/\n *$/, "") : text).replaceAll(`\n${margin}`, "\n");
    return index === 0 ? body.slice(1) : body;
  });
}
