import { type DiagnosticTable, error } from "./table.js";

/** Mistakes in a `google.api.http` option. */
export const httpRulesTable = {
  "http-rule-invalid": error(({ method, problem }: { method: string; problem: string }) => ({
    message: `The google.api.http option of ${method} ${problem}.`,
    fix: 'A rule has one of get, put, post, patch, delete and custom, as in `{ post: "/v1/books" body: "*" }`.',
  })),
  "http-rule-template": error(({ method, path, problem }: { method: string; path: string; problem: string }) => ({
    message: `The path ${JSON.stringify(path)} of ${method} ${problem}.`,
    fix: "Write it like `/v1/books/{id}` or `/v1/{name=shelves/*/books/*}:move`.",
  })),
  "http-rule-field": error((params: { method: string; place: string; field: string; problem: string }) => ({
    message: `The ${params.place} of ${params.method} names ${JSON.stringify(params.field)}, but ${params.problem}.`,
    fix: "Spell fields as the .proto file does. A path takes single scalars and enums, and a body a top-level field.",
  })),
} satisfies DiagnosticTable;
