import { abandoned, type Cursor, type Extent } from "./cursor.js";

/** Reads one statement into a list. After a mistake, moves on to where the next one starts. */
export function readStatement<Member>(cursor: Cursor, into: Member[], read: () => Member): void {
  if (cursor.accept(";")) return;
  const { braces } = cursor;
  try {
    into.push(read());
  } catch (error) {
    if (error !== abandoned) throw error;
    skipStatement(cursor, braces);
  }
}

function skipStatement(cursor: Cursor, braces: number): void {
  while (!cursor.is("end") && !(cursor.at("}") && cursor.braces <= braces)) {
    const { kind, text } = cursor.take();
    if (cursor.braces > braces) continue;
    // A string that is left open has swallowed the `;` of its line.
    if (text === ";" || (kind === "invalid" && text.trimEnd().endsWith(";"))) return;
    // These go on with the options that a message value is one of.
    if (text === "}" && !cursor.at("]") && !cursor.at(",")) return;
  }
}

/** Reads `{`, statements and `}`, which end the statement of `extent`. */
export function readBlock<Member>(cursor: Cursor, extent: Extent, what: string, read: () => Member): Member[] {
  const open = cursor.expect("{");
  cursor.trail(extent);
  const body: Member[] = [];
  while (!cursor.accept("}")) {
    if (cursor.is("end")) {
      if (!cursor.lexer.cutShort) cursor.problems.add("proto-unclosed", { what, closer: "`}`" }, open);
      break;
    }
    readStatement(cursor, body, read);
  }
  extent.end = cursor.end();
  return body;
}
