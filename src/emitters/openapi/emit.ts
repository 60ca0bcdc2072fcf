import { stringify } from "yaml";
import { diagnostic } from "../../model/diagnostics/diagnostic.js";
import { type Bundler, EmitFailure } from "../emitter.js";
import type { Node } from "./annotations.js";
import { openApiDocument } from "./document.js";

/** Writes one OpenAPI document for all the definitions, named after the first or the `name` param. */
export function openApiEmitter(format: "yaml" | "json"): Bundler {
  return (definitions, { params }) => {
    const { name } = params;
    if (name !== undefined && !/^[\p{L}\p{N}_][\p{L}\p{M}\p{N} ._-]*$/u.test(name)) {
      throw new EmitFailure(diagnostic("document-name", { name }));
    }
    const document = openApiDocument(definitions, params);
    const text = format === "json" ? `${JSON.stringify(document, null, 2)}\n` : toYaml(document);
    return [{ path: `${name ?? definitions[0]?.name}.gen.openapi.${format}`, text }];
  };
}

function toYaml({ "x-generated": notice, ...document }: Node): string {
  // Many tools read YAML 1.1, where a bare `no` or `2030-01-31` is not a string.
  const text = stringify(document, { compat: "yaml-1.1", aliasDuplicateObjects: false, lineWidth: 0 });
  // YAML forbids these characters. The library puts them in double quotes, but does not escape them.
  const escaped = text.replace(/[\x7f-\x9f]/g, (control) => `\\x${control.charCodeAt(0).toString(16)}`);
  return `# ${notice}\n${escaped}`;
}
