import { type DiagnosticTable, error, warning } from "./table.js";

export interface Named {
  name: string;
}

/** Faults in the options of a .proto file. */
export const protoOptionsTable = {
  "proto-option-unknown": error(({ name, owner, nearest }: Named & { owner: string; nearest?: string }) => ({
    message: `${owner} has no field ${name}.`,
    fix:
      nearest !== undefined
        ? `Did you mean ${nearest}?`
        : "Check the name. An extension goes in parentheses, or in square brackets inside a message value.",
  })),
  "proto-option-unresolved": error(({ name }: Named) => ({
    message: `There is no extension ${name} here.`,
    fix: "Import the file that declares it. Names are looked up from the innermost scope outwards, unless they start with a dot.",
  })),
  "proto-option-extendee": error(({ name, extendee, owner }: Named & { extendee: string; owner: string }) => ({
    message: `${name} extends ${extendee}, so it cannot be set in ${owner}.`,
    fix: "Move the option to the kind of declaration that it is for.",
  })),
  "proto-option-path": error(({ name, repeated }: Named & { repeated: boolean }) => ({
    message: `${name} is ${repeated ? "repeated" : "not a message"}, so no name can follow it.`,
    fix: repeated ? "Set each item whole, as in `= { name: value }`." : "End the option's name there.",
  })),
  "proto-option-depth": error(({ limit }: { limit: number }) => ({
    message: `This option's name has more than ${limit} parts.`,
    fix: "Nest less deeply.",
  })),
  "proto-option-twice": error(({ name }: Named) => ({
    message: `${name} is already set.`,
    fix: "Set it once. Only a repeated field takes several values.",
  })),
  "proto-option-oneof": error(({ name, other }: Named & { other: string }) => ({
    message: `${name} and ${other} are in the same oneof, and both are set.`,
    fix: "Keep one of them.",
  })),
  "proto-option-value": error(({ name, expected }: Named & { expected: string }) => ({
    message: `This value does not fit ${name}.`,
    fix: `Write ${expected}.`,
  })),
  "proto-option-colon": error(({ name }: Named) => ({
    message: `A colon must follow ${name}, which is not a message.`,
    fix: `Write \`${name}: \` before the value.`,
  })),
  "proto-option-required": error(({ name, owner }: Named & { owner: string }) => ({
    message: `This ${owner} lacks its required field ${name}.`,
    fix: `Set ${name}.`,
  })),
  "proto-option-any": error(({ name, reason }: Named & { reason: string }) => ({
    message: `[${name}] cannot be used here: ${reason}.`,
    fix: "Inside a google.protobuf.Any, write `[type.googleapis.com/full.Name] { … }` with the name of an imported message.",
  })),
  "proto-option-target": error(({ name, kind, allowed }: Named & { kind: string; allowed: string[] }) => ({
    message: `${name} cannot be set on this ${kind}.`,
    fix: `Set it on one of its targets: ${allowed.join(", ")}.`,
  })),
  "proto-option-internal": error(({ name }: Named) => ({
    message: `${name} is for the compiler alone to set.`,
    fix: name === "map_entry" ? "Declare the field as `map<Key, Value>`." : "Remove the option.",
  })),
  "proto-option-features": error(({ syntax }: { syntax: string }) => ({
    message: `Features cannot be set in a ${syntax} file.`,
    fix: 'Remove the option, or start the file with `edition = "2023";`.',
  })),
  "proto-option-too-new": error(({ name, edition }: Named & { edition: string }) => ({
    message: `${name} cannot be used before edition ${edition}.`,
    fix: "Remove it, or move the file to that edition.",
  })),
  "proto-option-removed": error(({ name, edition, advice }: Named & { edition: string; advice?: string }) => ({
    message: `${name} was removed in edition ${edition}.`,
    fix: advice ?? "Remove it, or keep the file at an earlier edition.",
  })),
  "proto-option-deprecated": warning(({ name, edition, advice }: Named & { edition: string; advice?: string }) => ({
    message: `${name} is deprecated since edition ${edition}.`,
    fix: advice ?? "Remove it before moving to a later edition.",
  })),
} satisfies DiagnosticTable;
