import { clip, type Problems } from "./problems.js";
import type { ProtoComment, ProtoPosition } from "./tree.js";

/** A token lies on one line, and its position is where it starts. An invalid one has been reported. */
export interface Token extends ProtoPosition {
  kind: "word" | "integer" | "float" | "string" | "symbol" | "invalid" | "end";
  text: string;
  /** The comments between the last token and this one. */
  comments: readonly ProtoComment[];
}

const noComments: readonly ProtoComment[] = [];
const symbols = new Set("{}[]()<>=;:,.-/+");
const numberLike = /0[xX][\w.]*|(?:[eE][+-]|[\w.])+/y;
const integer = /^(?:0[0-7]*|[1-9]\d*|0[xX][\da-fA-F]+)$/;
const float = /^(?!0\d)(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** More digits than a double can need. Converting them exactly takes more than linear time. */
const longestNumber = 2000;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Cuts a text into tokens, and gives an `end` token for good after the last. */
export class Lexer {
  readonly comments: ProtoComment[] = [];
  readonly #text: string;
  readonly #problems: Problems;
  #at = 0;
  #line = 1;
  #lineStart = 0;
  /** Set once the rest of the text has been given up, so that its end is no further mistake. */
  cutShort = false;

  constructor(text: string, problems: Problems) {
    this.#text = text;
    this.#problems = problems;
    if (text.startsWith("\ufeff")) this.#at = this.#lineStart = 1;
    const nullAt = text.indexOf("\0");
    if (nullAt >= 0) {
      this.#moveTo(nullAt);
      problems.add("proto-null", {}, this.#position());
      this.#giveUp();
    }
  }

  next(): Token {
    if (this.#problems.full) this.#giveUp();
    const comments = this.#gap();
    const offset = this.#at;
    const kind = this.#scan();
    const text = this.#text.slice(offset, this.#at);
    return { kind, text, offset, line: this.#line, column: offset - this.#lineStart + 1, comments };
  }

  #position(): ProtoPosition {
    return { line: this.#line, column: this.#at - this.#lineStart + 1, offset: this.#at };
  }

  #giveUp(): void {
    this.#moveTo(this.#text.length);
    this.cutShort = true;
  }

  /** Moves over text that may hold line breaks. */
  #moveTo(end: number): void {
    while (this.#at < end) {
      const code = this.#text.charCodeAt(this.#at++);
      if (code === 10 || (code === 13 && this.#text.charCodeAt(this.#at) !== 10)) {
        this.#line++;
        this.#lineStart = this.#at;
      }
    }
  }

  #gap(): readonly ProtoComment[] {
    const text = this.#text;
    const first = this.comments.length;
    for (;;) {
      const code = text.charCodeAt(this.#at);
      if (code === 32) this.#at++;
      else if (code >= 9 && code <= 13) this.#moveTo(this.#at + 1);
      else if (code === 47 && text[this.#at + 1] === "/") this.#lineComment();
      else if (code === 47 && text[this.#at + 1] === "*") this.#blockComment();
      else return this.comments.length === first ? noComments : this.comments.slice(first);
    }
  }

  #lineComment(): void {
    const start = this.#position();
    const lineFeed = this.#text.indexOf("\n", this.#at);
    let end = lineFeed < 0 ? this.#text.length : lineFeed;
    while (this.#text.charCodeAt(end - 1) === 13) end--;
    const text = this.#text.slice(this.#at, end);
    if (text.includes("\r")) {
      this.#problems.add("proto-carriage-return", {}, start);
      this.#giveUp();
      return;
    }
    this.#at = end;
    this.comments.push({ text, start, end: this.#position() });
  }

  #blockComment(): void {
    const start = this.#position();
    const close = this.#text.indexOf("*/", this.#at + 2);
    if (close < 0) {
      this.#problems.add("proto-unclosed", { what: "comment", closer: "`*/`" }, start);
      this.#giveUp();
      return;
    }
    this.#moveTo(close + 2);
    this.comments.push({ text: this.#text.slice(start.offset, this.#at), start, end: this.#position() });
  }

  #scan(): Token["kind"] {
    const text = this.#text;
    if (this.#at >= text.length) return "end";
    let code = text.charCodeAt(this.#at);
    if (isLetter(code)) {
      let at = this.#at;
      do code = text.charCodeAt(++at);
      while (isLetter(code) || isDigit(code));
      this.#at = at;
      return "word";
    }
    if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(this.#at + 1)))) return this.#number();
    if (code === 34 || code === 39) return this.#string(code);
    if (symbols.has(text.charAt(this.#at))) {
      this.#at++;
      return "symbol";
    }
    const point = text.codePointAt(this.#at) ?? code;
    this.#problems.add("proto-character", { character: nameCharacter(point) }, this.#position());
    this.#at += point > 0xffff ? 2 : 1;
    return "invalid";
  }

  #number(): Token["kind"] {
    const start = this.#position();
    numberLike.lastIndex = 0;
    const text = numberLike.exec(this.#text.slice(this.#at, this.#at + longestNumber + 1))?.[0] ?? "0";
    this.#at += text.length;
    if (text.length <= longestNumber) {
      if (integer.test(text)) return "integer";
      if (float.test(text)) return "float";
    }
    this.#problems.add("proto-number", { text: clip(text) }, start);
    return "invalid";
  }

  #string(quote: number): Token["kind"] {
    const text = this.#text;
    let at = this.#at + 1;
    for (let escaped = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) break;
      if (code === quote && !escaped) {
        this.#at = at + 1;
        return "string";
      }
      escaped = code === 92 && !escaped;
    }
    const closer = `\`${String.fromCharCode(quote)}\` on the same line`;
    this.#problems.add("proto-unclosed", { what: "string", closer }, this.#position());
    this.#at = at;
    return "invalid";
  }
}

function nameCharacter(point: number): string {
  const character = String.fromCodePoint(point);
  const hex = point.toString(16).toUpperCase().padStart(4, "0");
  if (point >= 0xdc80 && point <= 0xdcff) return `0x${hex.slice(2)}, which is not UTF-8,`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `${character} (U+${hex})` : `U+${hex}`;
}
