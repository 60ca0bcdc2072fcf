import { type Fields, setOwn } from "../../json/objects.js";
import { DEEPEST } from "../wire-reader.js";
import { integerOf } from "./scalars.js";

const TOKEN = /[ \t\n\r]*(?:([{}[\]:,"])|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)|$)/y;
const STRING_STOP = /["\\]/g;

/** Like `JSON.parse`, but an integer that a number cannot hold is a bigint, and a key that comes twice is an error. */
export function parseExactJson(text: string): unknown {
  let at = text.startsWith("\ufeff") ? 1 : 0;
  const fail = (why: string): SyntaxError => new SyntaxError(`The text is not valid JSON: ${why}, at position ${at}.`);

  const next = (): string => {
    TOKEN.lastIndex = at;
    const [whole, mark, word] = TOKEN.exec(text) ?? [];
    if (whole === undefined) throw fail("a value was expected");
    at += whole.length;
    return mark ?? word ?? "";
  };

  const string = (): string => {
    STRING_STOP.lastIndex = at;
    while (STRING_STOP.exec(text)?.[0] === "\\") STRING_STOP.lastIndex++;
    try {
      const value: string = JSON.parse(text.slice(at - 1, STRING_STOP.lastIndex));
      at = STRING_STOP.lastIndex;
      return value;
    } catch {
      throw fail("a string is malformed");
    }
  };

  /** Reads the members of an array or an object, up to `close`. */
  const members = (close: string, read: (first: string) => void): void => {
    let token = next();
    if (token === close) return;
    for (read(token), token = next(); token === ","; token = next()) read(next());
    if (token !== close) throw fail(`"," or "${close}" was expected`);
  };

  const value = (token: string, depth: number): unknown => {
    if (token === '"') return string();
    // A level of messages can take two of JSON, with a list or a map between.
    if (depth > 2 * (DEEPEST + 1)) throw fail("it is nested too deeply");
    if (token === "[") {
      const items: unknown[] = [];
      members("]", (first) => items.push(value(first, depth + 1)));
      return items;
    }
    if (token === "{") {
      const object: Fields = {};
      members("}", (first) => {
        const key = first === '"' ? string() : undefined;
        if (key === undefined || next() !== ":") throw fail("a key and a colon were expected");
        if (Object.hasOwn(object, key)) throw fail("a key comes twice");
        setOwn(object, key, value(next(), depth + 1));
      });
      return object;
    }
    if (!/^[-\w]/.test(token)) throw fail("a value was expected");
    const size = Math.abs(Number(token));
    return (size > Number.MAX_SAFE_INTEGER && size <= 2 ** 64 && integerOf(token)) || JSON.parse(token);
  };

  const parsed = value(next(), 0);
  if (next() !== "") throw fail("more follows the value");
  return parsed;
}
