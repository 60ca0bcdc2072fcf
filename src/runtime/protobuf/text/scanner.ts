const SPACE = /[ \t\n\r\v\f]+|#[^\n]*/y;
const WORD = /[A-Za-z_]\w*/y;
/** All that could belong to a number, so that `1x` is one malformed token and not two good ones. */
const NUMERAL = /\.?\d[\w.]*(?:(?<=[\d.][eE])[-+][\w.]*)?/y;
const NAME_PART = /[\w.~!$&()*+,;=%/-]+/y;

/** Reads the tokens of text format. Between calls it stands at the start of a token, or at the end. */
export class Scanner {
  position = 0;
  readonly text: string;
  readonly #typeName: string;

  /** `typeName` is for errors. */
  constructor(text: string, typeName: string) {
    this.text = text;
    this.#typeName = typeName;
    this.moveTo(text.startsWith("\ufeff") ? 1 : 0);
  }

  /** The next character, or `""` at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  /** Goes to the first token at or after `position`. */
  moveTo(position: number): void {
    this.position = position;
    for (SPACE.lastIndex = position; SPACE.test(this.text); ) this.position = SPACE.lastIndex;
  }

  /** Passes over a punctuation mark, if it comes next. */
  take(mark: string): boolean {
    if (this.next !== mark) return false;
    this.moveTo(this.position + 1);
    return true;
  }

  word(): string | undefined {
    return this.#match(WORD);
  }

  /** A number with no sign. Its form is not checked. */
  numeral(): string | undefined {
    return this.#match(NUMERAL);
  }

  /** A field's name or number. An extension's name or a type URL keeps its brackets. */
  fieldName(): string {
    if (!this.take("[")) {
      const name = this.word() ?? this.numeral();
      if (name === undefined) throw this.expected("a field's name");
      return name;
    }
    let name = "";
    for (let part = this.#match(NAME_PART); part !== undefined; part = this.#match(NAME_PART)) name += part;
    if (name === "" || !this.take("]")) throw this.expected(name === "" ? "an extension's name or a type URL" : '"]"');
    return `[${name}]`;
  }

  /** Reads a list after its `[`. */
  items(read: () => void): void {
    if (this.take("]")) return;
    do read();
    while (this.take(","));
    if (!this.take("]")) throw this.expected('"," or "]"');
  }

  expected(what: string, position = this.position): SyntaxError {
    const [found] = /^(?:[\w.+-]+|.)/su.exec(this.text.slice(position, position + 40)) ?? [];
    return this.fault(`expected ${what}, but found ${found ? JSON.stringify(found) : "the end"}`, position);
  }

  fault(why: string, position = this.position): SyntaxError {
    let [line, start] = [1, 0];
    for (let at = this.text.indexOf("\n"); at !== -1 && at < position; at = this.text.indexOf("\n", start)) {
      line++;
      start = at + 1;
    }
    return new SyntaxError(
      `The text is no ${this.#typeName}: ${why}, at line ${line}, column ${position - start + 1}.`,
    );
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const token = pattern.exec(this.text)?.[0];
    if (token !== undefined) this.moveTo(pattern.lastIndex);
    return token;
  }
}
