import { type DiagnosticTable, error } from "./table.js";

const article = (noun: string): string => `${/^[ae]/.test(noun) ? "an" : "a"} ${noun}`;

/** Mistakes in a .proto file that follows the grammar: in its imports, names, numbers and use of features. */
export const protoLinkTable = {
  "proto-import-missing": error(({ path }: { path: string }) => ({
    message: `${JSON.stringify(path)} is in none of the folders that imports are read from.`,
    fix: 'Add the folder that this path starts in with `-I <folder>`, or to "include" in lembas.config.json.',
  })),
  "proto-import-path": error(({ path }: { path: string }) => ({
    message: `${JSON.stringify(path)} is not an import path, which is relative and has no ".", "..", "//" or backslash.`,
    fix: "Write the path from a folder above the file, and add that folder with `-I <folder>`.",
  })),
  "proto-import-unreadable": error(({ path, reason }: { path: string; reason: string }) => ({
    message: `${JSON.stringify(path)} cannot be read: ${reason}.`,
    fix: "Check the permissions of the file and of its folders.",
  })),
  "proto-import-cycle": error(({ files }: { files: string[] }) => ({
    message: `These files import each other: ${files.join(" → ")}.`,
    fix: "Move what they share into a file of its own.",
  })),
  "proto-duplicate-name": error(({ name, kind, file }: { name: string; kind: string; file: string }) => ({
    message: `${name} is already defined, as ${article(kind)} in ${file}.`,
    fix:
      kind === "enum value"
        ? "Rename one. An enum's values share the scope around the enum, so start each with the enum's name."
        : "Rename one of the two.",
  })),
  "proto-unknown-name": error(({ name, resolved }: { name: string; resolved?: string }) => ({
    message: resolved ? `${name} means ${resolved} here, which is not defined.` : `${name} is not defined.`,
    fix: resolved
      ? `Check the spelling. The innermost scope is searched first: to start from the outermost, write .${name}.`
      : "Check the spelling, or import the file that defines it.",
  })),
  "proto-not-imported": error(({ name, file }: { name: string; file: string }) => ({
    message: `${name} is defined in ${file}, whose types this file does not import.`,
    fix: `Add \`import ${JSON.stringify(file)};\`.`,
  })),
  "proto-wrong-kind": error(({ name, kind, expected }: { name: string; kind: string; expected: string }) => ({
    message: `${name} is ${article(kind)}, where ${expected} is needed.`,
    fix: "Name another type. If a nearer name hides the one you mean, write it in full with a leading dot.",
  })),
  "proto-field-option": error(({ option, field, reason }: { option: string; field: string; reason: string }) => ({
    message: `${option} on ${field} is not valid: ${reason}.`,
    fix: "Change or remove the option.",
  })),
  "proto-not-allowed": error(({ what, where, fix }: { what: string; where: string; fix: string }) => ({
    message: `${what} is not allowed in ${where}.`,
    fix,
  })),
} satisfies DiagnosticTable;
