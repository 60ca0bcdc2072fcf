import type { Definition } from "../definition.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { TypeIndex } from "../type-index.js";
import { checkBodies } from "./bodies.js";
import { checkRoutes } from "./routes.js";
import { checkResultUnions, checkUnions } from "./unions.js";
import { checkWireNames } from "./wire-names.js";

/** The faults that only the whole model shows, whatever language it was read from. */
export function checkDefinition(definition: Definition): Diagnostic[] {
  const index = new TypeIndex(definition);
  return [
    ...checkRoutes(definition),
    ...checkBodies(definition, index),
    ...checkWireNames(definition),
    ...checkUnions(definition, index),
    ...checkResultUnions(definition, index),
  ];
}
