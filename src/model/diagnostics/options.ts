import { type DiagnosticTable, error, warning } from "./table.js";

/** Faults in doc options, tags and routes, in any language. */
export const optionsTable = {
  "malformed-option": error(({ text, form }: { text: string; form: string }) => ({
    message: `"${text}" looks like a doc option, but is not a valid one.`,
    fix: `Write ${form}. If the line is prose, reword it.`,
  })),
  "misplaced-option": error(({ name, place, home }: { name: string; place: string; home: string }) => ({
    message: `${name} has no effect on ${place}.`,
    fix: `Move it to the doc comment of ${home}.`,
  })),
  "duplicate-option": error(({ name }: { name: string }) => ({
    message: `${name} is given twice.`,
    fix: name === "ROLES" ? "List all the roles on one line, with commas between them." : "Remove one of the two.",
  })),
  "detached-option": error(({ name }: { name: string }) => ({
    message: `${name} is in a comment that documents nothing, so it would have no effect.`,
    fix: "Put it in a /** */ comment directly above what it is meant for, with no blank line between.",
  })),
  "malformed-guard": error(({ text }: { text: string }) => ({
    message: `"${text}" looks like a guard, but is not a valid one, so it would protect nothing.`,
    fix: "Write `ROLES admin, group.{id}.write` or `HTTP OMIT`, in capitals and alone on its line.",
  })),
  "misplaced-guard": error(({ name }: { name: string }) => ({
    message: `${name} would protect nothing here.`,
    fix: `Put it in a /** */ comment directly above ${name === "ROLES" ? "an exported service or one of its methods" : "a method of an exported service"}.`,
  })),
  "fragile-guard": error(({ name }: { name: string }) => ({
    message: `${name} is in a // comment, which declaration files leave out.`,
    fix: "Put it in a /** */ comment.",
  })),
  "omitted-with-route": error(({ method }: { method: string }) => ({
    message: `${method} has both HTTP OMIT and a route.`,
    fix: "Remove the route to keep the method private, or HTTP OMIT to serve it.",
  })),
  "event-on-stream": error(({ method, name }: { method: string; name: string }) => ({
    message: `${name} cannot be used on ${method}, which streams or carries raw content.`,
    fix: `Move ${name} to a method that takes and returns JSON values.`,
  })),
  "conflicting-packages": error(({ first, second }: { first: string; second: string }) => ({
    message: `This file's services name two packages, ${first} and ${second}.`,
    fix: "A file has one PACKAGE. Make them the same, or move a service to its own file.",
  })),
  "malformed-route": error(({ path, problem }: { path: string; problem: string }) => ({
    message: `The path ${path} ${problem}.`,
    fix: "Write a path such as /users/{id}, /users/:id or /files/{path...}.",
  })),
  "unknown-placeholder": error(
    ({ name, method, known, union }: { name: string; method: string; known: string[]; union: boolean }) => ({
      message: `{${name}} names no field ${union ? "that is in every member " : ""}of the request of ${method}.`,
      fix: known.length > 0 ? `Add the field, or use one of: ${known.join(", ")}.` : "Add the field to the request.",
    }),
  ),
  "non-scalar-placeholder": error(({ name, method, wanted }: { name: string; method: string; wanted: string }) => ({
    message: `{${name}} names a field of the request of ${method} that cannot be written there as text.`,
    fix: `Name a field that is ${wanted}, and never null. Reach into an object with a dot: {user.id}.`,
  })),
  "malformed-tag": error(({ text, form }: { text: string; form: string }) => ({
    message: `"${text}" is not a valid tag.`,
    fix: `Write ${form}.`,
  })),
  "misfit-tag": error(({ name, type, fits }: { name: string; type: string; fits: string }) => ({
    message: `${name} does not apply to the type ${type}.`,
    fix: `Use it on ${fits}. To limit the items of a collection, give them a type alias and tag that.`,
  })),
  "contradictory-tags": error(({ name }: { name: string }) => ({
    message: `No value meets both ${name} and the other limits of this type.`,
    fix: "Loosen or remove one of them.",
  })),
  "invalid-default": error(({ value, problem }: { value: string; problem: string }) => ({
    message: `The default ${value} ${problem}.`,
    fix: "Give a value that a request could send for this field, written as JSON.",
  })),
  "invalid-example": warning(({ value, problem }: { value: string; problem: string }) => ({
    message: `The example ${value} ${problem}, so it is left out.`,
    fix: "Give a value of this type as it is on the wire, written as JSON.",
  })),
  "misplaced-content": error(({ method }: { method: string }) => ({
    message: `${method} uses Content where it cannot be the raw body.`,
    fix: "Use Content as the whole result, or as one direct field of a request that has no files.",
  })),
  "misplaced-file": error(({ method }: { method: string }) => ({
    message: `${method} uses a File or Blob where it cannot be a part of a multipart request.`,
    fix: "Make it a direct field of the request, or an array that is one. For a download, return Content.",
  })),
} satisfies DiagnosticTable;
