import { type DiagnosticTable, error, warning } from "./table.js";

const article = (noun: string): string => `${/^[ae]/.test(noun) ? "an" : "a"} ${noun}`;

type Numbered = { name: string; number: number };

const jsonClash = ({
  name,
  other,
  json,
}: {
  name: string;
  other: string;
  json: string;
}): { message: string; fix: string } => ({
  message: `The fields ${other} and ${name} both have the JSON name ${JSON.stringify(json)}.`,
  fix: "Rename one of the two, or change the json_name that makes them alike.",
});

const enumClash = ({
  name,
  other,
  short,
}: {
  name: string;
  other: string;
  short: string;
}): { message: string; fix: string } => ({
  message: `${other} and ${name} are both ${short} once the enum's name and their case are taken away.`,
  fix: "Rename one of the two, or make them aliases with one number.",
});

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
  "proto-empty": error(({ what, member }: { what: string; member: string }) => ({
    message: `${what} has no ${member}.`,
    fix: `Add a ${member}, or remove it.`,
  })),
  "proto-listed-twice": error(({ what }: { what: string }) => ({
    message: `${what} is listed twice.`,
    fix: "Remove one of the two.",
  })),
  "proto-no-label": error(({ name }: { name: string }) => ({
    message: `${name} has no label, which proto2 needs.`,
    fix: 'Start it with optional, repeated or required, or start the file with `syntax = "proto3";`.',
  })),
  "proto-number-range": error(({ number, min, max }: { number: string; min: number; max: number }) => ({
    message: `The number ${number} is out of range.`,
    fix: `Choose one from ${min} to ${max}.`,
  })),
  "proto-duplicate-number": error(({ name, number, other }: Numbered & { other: string }) => ({
    message: `${name} has the number ${number}, which ${other} already has.`,
    fix: "Give the newer of the two a number that has never been used.",
  })),
  "proto-set-aside": error(({ name, what, by }: { name: string; what: string; by: string }) => ({
    message: `The ${what} of ${name} is set aside (${by}).`,
    fix: "Choose another.",
  })),
  "proto-range-backwards": error(({ range }: { range: string }) => ({
    message: `The range ${range} ends before it starts.`,
    fix: "Put the smaller number first.",
  })),
  "proto-range-overlap": error(({ first, second }: { first: string; second: string }) => ({
    message: `\`${second}\` overlaps \`${first}\`.`,
    fix: "List each number once.",
  })),
  "proto-field-type": error(
    ({ field, type, reason, fix }: { field: string; type: string; reason: string; fix: string }) => ({
      message: `${field} cannot hold ${type}: ${reason}.`,
      fix,
    }),
  ),
  "proto-json-clash": error(jsonClash),
  "proto-json-ambiguous": warning(jsonClash),
  "proto-enum-clash": error(enumClash),
  "proto-enum-ambiguous": warning(enumClash),
  "proto-enum-zero": error(({ name }: { name: string }) => ({
    message: `The first value of ${name} must be 0, which is what an unset field holds.`,
    fix: "Start the enum with a value numbered 0, by custom named …_UNSPECIFIED.",
  })),
  "proto-enum-alias": error(({ name, number, other }: Numbered & { other: string }) => ({
    message: `${name} has the number ${number}, which ${other} already has.`,
    fix: "Choose another number or, if they mean the same, add `option allow_alias = true;` to the enum.",
  })),
  "proto-extension-number": error(({ name, number, extendee }: Numbered & { extendee: string }) => ({
    message: `${name} has the number ${number}, which is in no extension range of ${extendee}.`,
    fix: "Choose a number from one of that message's `extensions` statements.",
  })),
  "proto-extension-undeclared": error(
    ({ name, number, extendee, reason }: Numbered & { extendee: string; reason: string }) => ({
      message: `${name} does not fit ${extendee}, where the extension ${number} ${reason}.`,
      fix: "Make the extension agree with a `declaration` of its range.",
    }),
  ),
  "proto-declaration": error(({ reason }: { reason: string }) => ({
    message: `This declaration of an extension is not valid: ${reason}.`,
    fix: 'Write it as `declaration = { number: 100, full_name: ".shop.tag", type: "string" }`.',
  })),
  "proto-local": error(({ name, file }: { name: string; file: string }) => ({
    message: `${name} is local to ${file}.`,
    fix: "Mark it with `export` there.",
  })),
  "proto-naming-style": error(({ name, style }: { name: string; style: string }) => ({
    message: `${name} is not in ${style}, which edition 2024 asks for${style === "TitleCase" ? "" : ", with a letter after each underscore"}.`,
    fix: "Rename it, or set `features.enforce_naming_style = STYLE_LEGACY`.",
  })),
} satisfies DiagnosticTable;
