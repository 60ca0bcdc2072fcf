import { type DiagnosticTable, error, warning } from "./table.js";

/** Mistakes in where `.proto` files lie, and in the doc options of their comments. */
export const protoServicesTable = {
  "proto-input-shadowed": error(({ path, other }: { path: string; other: string }) => ({
    message: `This file's import path is ${path}, but an earlier root gives that path to ${other}.`,
    fix: "Change the order of the -I roots, or rename one of the files.",
  })),
  "proto-route-overridden": warning(({ method }: { method: string }) => ({
    message: `This route has no effect, since ${method} has a google.api.http option.`,
    fix: "Remove the line, or add the route to the option's additional_bindings.",
  })),
  "proto-idle-tag": warning(({ name, option }: { name: string; option: string }) => ({
    message: `@${name} has no effect in a .proto file.`,
    fix: `Use the field option ${option}.`,
  })),
  "proto-unfit-tag": warning(({ name, fix }: { name: string; fix: string }) => ({
    message: `@${name} cannot take effect here.`,
    fix,
  })),
  "proto-role-placeholder": error(({ name }: { name: string }) => ({
    message: `{${name}} cannot fill a role: it is an enum, a message, in a oneof or of a custom type.`,
    fix: "Name a string, integer or bool field that is in no oneof.",
  })),
} satisfies DiagnosticTable;
