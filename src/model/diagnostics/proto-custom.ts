import { type DiagnosticTable, error, warning } from "./table.js";

/** Mistakes in the use of gogoproto's options, of the config's `protoTypes` and of the plugin. */
export const protoCustomTable = {
  "gogo-misplaced": error(({ option, field, needs }: { option: string; field: string; needs: string }) => ({
    message: `(gogoproto.${option}) on ${field} needs ${needs}.`,
    fix: "Remove the option, or change the field.",
  })),
  "gogo-unmapped-type": warning(({ field, type }: { field: string; type: string }) => ({
    message: `${field} has the customtype ${JSON.stringify(type)}, which the config does not map, so it keeps its protobuf type.`,
    fix: `Add an entry with "proto": ${JSON.stringify(type)} to "protoTypes" in lembas.config.json.`,
  })),
  "gogo-endless": error(({ field }: { field: string }) => ({
    message: `${field} is always there, and leads back to its own message, so no such message could be made.`,
    fix: "Remove (gogoproto.nullable) = false or (gogoproto.embed) from one field of the cycle.",
  })),
  "gogo-clash": error(({ first, second, what }: { first: string; second: string; what: string }) => ({
    message: `The fields ${first} and ${second} both have ${what}.`,
    fix: "Change one with (gogoproto.customname) or (gogoproto.jsontag), or do not embed it.",
  })),
  "plugin-option": error(({ pair, expected }: { pair: string; expected: string }) => ({
    message: `The plugin's option ${JSON.stringify(pair)} cannot be used.`,
    fix: `Write ${expected}.`,
  })),
  "plugin-no-comments": error(({ file }: { file: string }) => ({
    message: `${file} came without its comments, so any ROLES or HTTP OMIT in them would be lost.`,
    fix: "Run the plugin on the sources, or on a descriptor set that includes source info.",
  })),
} satisfies DiagnosticTable;
