import { type DiagnosticTable, error, warning } from "./table.js";

/** Faults in a TypeScript definition. */
export const typescriptTable = {
  "unreadable-definition": error(({ file, problem }: { file: string; problem: string }) => ({
    message: `${file} cannot be read: ${problem}.`,
    fix: "Name a .ts file that exports a service, saved as UTF-8.",
  })),
  "invalid-encoding": error<object>(() => ({
    message: "This line is not valid UTF-8, so its text would be misread.",
    fix: "Save the file as UTF-8.",
  })),
  "broken-tsconfig": error(({ file, problem }: { file: string; problem: string }) => ({
    message: `${file} cannot be used: ${problem}`,
    fix: "Correct it, since it decides how the definition's imports resolve.",
  })),
  "syntax-error": error(({ problem }: { problem: string }) => ({
    message: `Syntax error: ${problem}`,
    fix: "Correct the TypeScript here.",
  })),
  "unresolved-import": error(({ name, module }: { name: string; module: string }) => ({
    message: `${name} cannot be imported from "${module}".`,
    fix: module.startsWith(".")
      ? "Check the path, and that the file exports that name."
      : 'Install the package and its types, or check the name and the "paths" of your tsconfig.json.',
  })),
  "unresolved-name": error(({ name }: { name: string }) => ({
    message: `The name ${name} is not declared.`,
    fix: "Import it, declare it or correct its spelling.",
  })),
  "broken-type": error(({ problem }: { problem: string }) => ({
    message: `TypeScript cannot work out this type: ${problem}`,
    fix: "Correct the type, so that tsc accepts it.",
  })),
  "missing-type": error(({ name }: { name: string }) => ({
    message: `${name} has no type.`,
    fix: "Give it one. Write `unknown` to accept any JSON.",
  })),
  "no-service": error(({ file }: { file: string }) => ({
    message: `${file} defines no service.`,
    fix: "Export by name an interface whose name ends in Service and that has no type parameters, such as `export interface CalculatorService`.",
  })),
  "empty-service": error(({ name }: { name: string }) => ({
    message: `${name} has no methods.`,
    fix: "Add one, such as `ping(): Promise<void>`.",
  })),
  "not-a-method": error(({ name, service }: { name: string; service: string }) => ({
    message: `${name} is not a method, and a service holds only methods.`,
    fix: `Make it a method. If ${service} is data, give it a name that does not end in Service.`,
  })),
  "invalid-method-name": error(({ name }: { name: string }) => ({
    message: `A method cannot be called ${name}.`,
    fix: "Give it a name that is an identifier other than calls, then and constructor, which clients and mocks need.",
  })),
  "optional-method": error(({ method }: { method: string }) => ({
    message: `${method} is optional, but a client must be able to call every method.`,
    fix: "Remove the `?`. A handler can throw fail.notImplemented().",
  })),
  "overloaded-method": error(({ method }: { method: string }) => ({
    message: `${method} has overloads, which a request cannot choose between.`,
    fix: "Give each its own name, or take a union of objects.",
  })),
  "generic-method": error(({ method }: { method: string }) => ({
    message: `${method} has type parameters, which do not exist at run time.`,
    fix: "Use concrete types, or `unknown` for any JSON.",
  })),
  "rest-parameter": error(({ method }: { method: string }) => ({
    message: `${method} has a rest parameter.`,
    fix: "Take an array instead.",
  })),
  "unnamed-parameter": error(({ method }: { method: string }) => ({
    message: `This parameter of ${method} travels under its name, but it is destructured and has none.`,
    fix: "Give it a name.",
  })),
  "absent-parameter": error(({ name, method }: { name: string; method: string }) => ({
    message: `The parameter ${name} of ${method} would never be on the wire.`,
    fix: "Remove it, or give it a type that has values and no `@json -`.",
  })),
  "invalid-result": error(({ method, type }: { method: string; type: string }) => ({
    message: `${method} returns ${type}, but a method returns a Promise or an AsyncIterable.`,
    fix: "Return Promise<T> for one value, Promise<void> for none or AsyncIterable<T> for a stream.",
  })),
  "misplaced-context": error<object>(() => ({
    message: "Context is not data, so it cannot be part of a request or a result.",
    fix: "Make it the method's last parameter.",
  })),
  "misplaced-stream": error<object>(() => ({
    message: "An AsyncIterable cannot be sent from here.",
    fix: "Make it the method's return type, with no Promise around it, or its only parameter, and required.",
  })),
  "dropped-guard": error(({ name, method }: { name: string; method: string }) => ({
    message: `${method} is derived from a method that has ${name}, and would lose that guard.`,
    fix: `Declare the method in the service with its own ${name}.`,
  })),
  "conflicting-roles": error(({ method, first, second }: { method: string; first: string; second: string }) => ({
    message: `${method} inherits both ROLES ${first} and ROLES ${second}.`,
    fix: "Declare the method in the service with its own ROLES, or make the two lists the same.",
  })),
  "unsupported-type": error(({ type, reason, fix }: { type: string; reason: string; fix: string }) => ({
    message: `The type ${type} cannot be sent: ${reason}.`,
    fix,
  })),
  "undefined-item": error(({ type }: { type: string }) => ({
    message: `The type ${type} allows undefined where JSON cannot leave a value out.`,
    fix: "Use null instead.",
  })),
  "endless-type": error(({ name }: { name: string }) => ({
    message: `The type ${name} expands without end: each level is a new type.`,
    fix: "Make it refer to itself with the same type arguments.",
  })),
  "unexported-class": error(({ name }: { name: string }) => ({
    message: `Generated code must call ${name}.fromJSON, but cannot import the class.`,
    fix: "Export it from the top level of its file.",
  })),
  "invalid-mapping": error(({ name, problem }: { name: string; problem: string }) => ({
    message: `The config's mapping of ${name} cannot be used: ${problem}.`,
    fix: "Name an exported class, interface or branded type, and two exported functions that convert it.",
  })),
  "ambiguous-constraint": error(({ name, where }: { name: string; where: string }) => ({
    message: `${name} (${where}) limits only one of several alternatives here that TypeScript merges into one type.`,
    fix: "Use one type, with tags that allow all the values.",
  })),
  "untraced-constraint": warning(({ name, where }: { name: string; where: string }) => ({
    message: `${name} (${where}) cannot be traced through this type, so it is not checked here.`,
    fix: "If it should be, write the tag here too, or name the tagged type directly.",
  })),
  "untraced-hidden-field": error(({ where }: { where: string }) => ({
    message: `@json - (${where}) cannot be traced through this type, so the hidden field could be sent.`,
    fix: "Leave the field out with Omit and drop the tag, or write the type out.",
  })),
  "ignored-library-tag": warning(({ problem }: { problem: string }) => ({
    message: `A line in a package's doc comment is ignored. ${problem}`,
    fix: "To have it checked, declare the field in a type of your own.",
  })),
} satisfies DiagnosticTable;
