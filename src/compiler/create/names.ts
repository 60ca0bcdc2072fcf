import { type Diagnostic, diagnostic } from "../../model/diagnostics/diagnostic.js";
import { kebabCase, upperCamel } from "../../model/letter-case.js";

export interface Names {
  /** The service's name without `Service`: `OrderHistory`. */
  type: string;
  /** The name of its folder and the stem of its files: `order-history`. */
  file: string;
}

const LONGEST = 64;

/** Reads a service's name in any letter case, with or without the closing `Service`. */
export function serviceNames(name: string): Names | Diagnostic {
  const refuse = (reason: string): Diagnostic => diagnostic("create-name", { name, reason });
  if (/[^\w -]/.test(name)) return refuse("it may hold only the letters A to Z, digits, hyphens and underscores");
  const type = upperCamel(/[a-z]/.test(name) ? name : name.toLowerCase()).replace(/Service$/, "");
  if (type === "") return refuse('it needs a word before "Service"');
  if (/^\d/.test(type)) return refuse("it must start with a letter");
  if (type.length > LONGEST) return refuse(`it is longer than ${LONGEST} characters`);
  const stem = kebabCase(type);
  // The scaffold has files by the first two names, and Windows allows none by the others.
  const taken = /^(main|handler|con|prn|aux|nul|com\d|lpt\d)$/.test(stem);
  return { type, file: taken ? `${stem}-service` : stem };
}
