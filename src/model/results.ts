import type { Method } from "./definition.js";
import type { TypeIndex } from "./type-index.js";

/** Whether a method with a result may also give `undefined`, which is a 204. `unknown` takes that in too. */
export function mayBeUndefined(types: TypeIndex, { result }: Method): boolean {
  return result !== undefined && !result.stream && (result.optional || types.resolve(result.type).kind === "json");
}
