import { parseAst } from "vitest/node";

const importing = /^(Import(Declaration|Expression)|Export(All|Named)Declaration|TSImportType)$/;

/** The specifier of every import and re-export in TypeScript source, types included. A computed one is `(computed)`. */
export function importsOf(text: string): string[] {
  const specifiers: string[] = [];
  const visit = (node) => {
    if (typeof node !== "object" || node === null) return;
    if (importing.test(node.type) && node.source) specifiers.push(node.source.value ?? "(computed)");
    for (const child of Object.values(node)) visit(child);
  };
  visit(parseAst(text, { lang: "ts" }));
  return specifiers;
}
