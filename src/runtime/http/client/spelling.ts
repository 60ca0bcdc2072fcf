import { isObject } from "../../json/objects.js";

/**
 * How a value is spelt in a URL. `text`: a string as it is. `mixed`: a string in quotes if it could be taken for
 * another type. `list`: a key for each item. An object: dotted keys. All else is JSON text.
 */
export type Spelling = "text" | "mixed" | "list" | ObjectSpelling;

export interface ObjectSpelling {
  readonly fields: readonly (readonly [wireName: string, spelling: Spelling])[];
  /** For all other keys. */
  readonly rest?: Spelling;
}

const LOOKS_LIKE_JSON = /^(?:["[{]|[-+.\d][-+.\deE]*$|true$|false$|null$)/;

export function spellingOf(parent: Spelling, name: string): Spelling {
  return (
    (typeof parent === "object" && (parent.fields.find(([field]) => field === name)?.[1] ?? parent.rest)) || "mixed"
  );
}

/** The keys and texts that spell the fields of an object, in a query or a form. */
export function spellPairs(value: unknown, spelling: Spelling, prefix = ""): [key: string, text: string][] {
  return Object.entries(isObject(value) ? value : {}).flatMap(([name, member]): [string, string][] => {
    const [key, how] = [prefix + name, spellingOf(spelling, name)];
    if (typeof how === "object" && isObject(member) && Object.keys(member).length > 0)
      return spellPairs(member, how, `${key}.`);
    if (how === "list" && Array.isArray(member) && (member.length > 1 || !/^(?:\[|null$|$)/.test(String(member)))) {
      return member.map((item) => [key, spell(item, "text")]);
    }
    return [[key, spell(member, how)]];
  });
}

export function spell(value: unknown, spelling: Spelling): string {
  return typeof value === "string" && (spelling === "text" || !LOOKS_LIKE_JSON.test(value))
    ? value
    : JSON.stringify(value);
}
