import { type DiagnosticTable, error } from "./table.js";

/** Faults in a user's template. */
export const templatesTable = {
  "template-unknown-kind": error(({ file }: { file: string }) => ({
    message: `${file} is not a kind of template that Lembas runs.`,
    fix: "Name an Eta template that ends in .eta, or a module that ends in .js, .mjs or .cjs.",
  })),
  "template-syntax": error(({ reason }: { reason: string }) => ({
    message: `The template does not parse: ${reason}`,
    fix: "Correct it here, or look above for a bracket, quote or tag that is not closed.",
  })),
  "template-failed": error(({ reason, definition }: { reason: string; definition?: string }) => ({
    message: `The template failed ${definition === undefined ? "to load" : `on ${definition}`}: ${reason}`,
    fix: "Correct the template. `lembas describe` prints the model that it is given.",
  })),
  "template-no-function": error(({ file }: { file: string }) => ({
    message: `${file} exports no function to run.`,
    fix: "Write `export default (it) => …`, or `module.exports = (it) => …` in CommonJS.",
  })),
  "template-result": error(({ file, found }: { file: string; found: string }) => ({
    message: `${file} returned ${found}.`,
    fix: "Return a string, or a list of `{ path, text }` with both as strings. The function cannot be async.",
  })),
  "template-path": error(({ file, path }: { file: string; path: string }) => ({
    message: `${file} returned the path ${JSON.stringify(path)}, which names no file inside the output folder.`,
    fix: "Give a relative path with forward slashes, such as `ruby/client.rb`. Choose the folder with --out.",
  })),
  "template-path-clash": error(({ file, path }: { file: string; path: string }) => ({
    message: `${file} uses the path ${JSON.stringify(path)} twice.`,
    fix: "Give each file a path that no other file or folder has, in any letter case.",
  })),
} satisfies DiagnosticTable;
