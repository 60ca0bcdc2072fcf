import { type DiagnosticTable, error } from "./table.js";

/** What keeps a .proto file from being parsed. */
export const protoSyntaxTable = {
  "proto-expected": error(({ expected, found, fix }: { expected: string; found: string; fix?: string }) => ({
    message: `Expected ${expected}, but found ${found}.`,
    fix: fix ?? `Write ${expected} here.`,
  })),
  "proto-character": error(({ character }: { character: string }) => ({
    message: `The character ${character} can stand only in a string or a comment.`,
    fix: "Remove it or type it again: names are ASCII, quotes are straight, and a comment starts with `//`.",
  })),
  "proto-null": error<object>(() => ({
    message: "This file holds a null character, so it is not text, or is UTF-16 without a byte order mark.",
    fix: "Save it as UTF-8. In a string, write a null as `\\0`.",
  })),
  "proto-carriage-return": error<object>(() => ({
    message: "This comment has a carriage return without a line feed, so protoc takes what follows for more comment.",
    fix: "Save the file with LF or CRLF line endings.",
  })),
  "proto-unclosed": error(({ what, closer }: { what: string; closer: string }) => ({
    message: `This ${what} is never closed.`,
    fix: `End it with ${closer}.`,
  })),
  "proto-escape": error(({ text }: { text: string }) => ({
    message: `\`${text}\` is not a valid escape.`,
    fix: "Write a backslash as `\\\\`, a byte as `\\xff` or `\\377`, and a character as `\\u00e9` or `\\U0001f600`.",
  })),
  "proto-number": error(({ text }: { text: string }) => ({
    message: `${text} is not a valid number.`,
    fix: "Write it like 12, 0x1f, 1.5 or 2e-3. A leading zero means octal, and a name cannot start with a digit.",
  })),
  "proto-version": error(({ keyword, value }: { keyword: "syntax" | "edition"; value: string }) => ({
    message: `${value} is not ${keyword === "syntax" ? "a syntax" : "an edition"} that Lembas reads.`,
    fix: 'Use `syntax = "proto2"`, `syntax = "proto3"`, `edition = "2023"` or `edition = "2024"`.',
  })),
  "proto-version-place": error(({ keyword }: { keyword: string }) => ({
    message: `\`${keyword}\` must be the first statement of the file.`,
    fix: "Keep one `syntax` or `edition` statement, with nothing but comments above it.",
  })),
  "proto-field-form": error(({ what, cannot, fix }: { what: string; cannot: string; fix: string }) => ({
    message: `${what} cannot ${cannot}.`,
    fix,
  })),
  "proto-nesting": error(({ what, limit }: { what: string; limit: number }) => ({
    message: `${what} are nested more than ${limit} deep here.`,
    fix: "Look for a missing `}` above, or flatten them.",
  })),
  "proto-too-many-errors": error(({ limit }: { limit: number }) => ({
    message: `Reading stopped here, after ${limit} syntax errors.`,
    fix: "Check that this is a .proto file, fix the errors above and run again.",
  })),
  "format-not-proto": error(({ file }: { file: string }) => ({
    message: `${file} is not a .proto file.`,
    fix: "Name only .proto files: `lembas format` formats nothing else.",
  })),
} satisfies DiagnosticTable;
