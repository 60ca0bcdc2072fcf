import { type DiagnosticTable, error, warning } from "./table.js";

/** Faults that only the whole model shows. */
export const checksTable = {
  "route-conflict": error((params: { route: string; method: string; otherRoute: string; otherMethod: string }) => ({
    message: `${params.route} of ${params.method} matches the same requests as ${params.otherRoute} of ${params.otherMethod}.`,
    fix: "Change the verb or a fixed segment of one of them. Parameter names do not tell routes apart.",
  })),
  "route-without-body": error(({ verb, method, needs }: { verb: string; method: string; needs: string }) => ({
    message: `A ${verb} request has no body, but ${method} needs one for ${needs}.`,
    fix: "Use POST, PUT or PATCH.",
  })),
  "head-with-result": error(({ method }: { method: string }) => ({
    message: `The reply to HEAD has no body, so the result of ${method} would be lost.`,
    fix: "Use GET, which answers HEAD too, or return Promise<void>.",
  })),
  "status-without-body": error(({ status, method }: { status: number; method: string }) => ({
    message: `A ${status} reply has no body, so the result of ${method} would be lost.`,
    fix: `Remove \`HTTP ${status}\`, or return Promise<void>.`,
  })),
  "status-not-success": error(({ status, method }: { status: number; method: string }) => ({
    message: `${method} has the success status ${status}, which clients would take for a failure.`,
    fix: "Use a status from 200 to 299. To answer with an error, throw one: `throw fail.notFound(...)`.",
  })),
  "union-ambiguous": error(({ first, second, form }: { first: string; second: string; form: string }) => ({
    message: `This union holds both ${first} and ${second}, which cannot be told apart: each travels as ${form}.`,
    fix: 'Keep one of them, or wrap each in an object with a tag, such as `{ kind: "a"; value: A }`.',
  })),
  "union-without-discriminant": warning(({ method }: { method: string }) => ({
    message: `This union of objects in the result of ${method} has no discriminant, so a value meant as one member can be sent with the fields of a wider one.`,
    fix: 'Give every member a required field with a literal of its own, such as `kind: "guest"`.',
  })),
  "wire-name-conflict": error(({ field, other, wireName }: { field: string; other: string; wireName: string }) => ({
    message: `The fields ${other} and ${field} are both called ${JSON.stringify(wireName)} on the wire.`,
    fix: "Give one of them another name with `@json`.",
  })),
} satisfies DiagnosticTable;
