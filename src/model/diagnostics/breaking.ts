import { type DiagnosticTable, error, warning } from "./table.js";

/** A change in a type. `subject` and `change` make a sentence, and `methods` lists those that use the type. */
export interface TypeChange {
  subject: string;
  change: string;
  methods: string;
}

export interface MethodChange {
  method: string;
  before: string;
  after: string;
}

/** Changes that break existing callers, and faults in getting the definition to compare with. */
export const breakingTable = {
  "service-removed": error(({ service }: { service: string }) => ({
    message: `${service} is gone. All its callers break.`,
    fix: "Keep it, marked @deprecated, until nobody calls it.",
  })),
  "method-removed": error(({ method, route }: { method: string; route: string }) => ({
    message: `${method} is gone. Callers of ${route} break.`,
    fix: "Keep it, marked @deprecated, until nobody calls it.",
  })),
  "method-renamed": error(({ before, after, route }: { before: string; after: string; route: string }) => ({
    message: `${before} is now ${after}. The route ${route} stays, so this breaks code but not the wire: code that calls it breaks when its client is regenerated.`,
    fix: "Keep the old name, or change the calling code with it.",
  })),
  "method-omitted": error(({ method, route }: { method: string; route: string }) => ({
    message: `${method} is now HTTP OMIT. Callers of ${route} from outside the process break.`,
    fix: "Leave it reachable until nobody outside calls it.",
  })),
  "route-moved": error(({ method, before, after }: MethodChange) => ({
    message: `${method} moved from ${before} to ${after}. Callers of the old route break.`,
    fix: "Keep the old route, and add a method for the new one.",
  })),
  "status-changed": error(({ method, before, after }: MethodChange) => ({
    message: `${method} now answers ${after} in place of ${before}. Callers that check the status break.`,
    fix: "Keep the old status, or add a method for the new behaviour.",
  })),
  "roles-added": error(({ method, roles }: { method: string; roles: string[] }) => ({
    message: `${method} was open, and now needs a role: ${roles.join(" or ")}. Callers without one are refused.`,
    fix: "Give its callers a role before you release this.",
  })),
  "roles-narrowed": error(({ method, roles }: { method: string; roles: string[] }) => ({
    message: `${method} no longer admits ${roles.join(" or ")}. Callers with no other role are refused.`,
    fix: "Give those callers one of the remaining roles before you release this.",
  })),
  "event-removed": error(({ method }: { method: string }) => ({
    message: `The event ${method} is no longer published. Its subscribers stop running.`,
    fix: "Keep the method's name and its EVENT until nobody subscribes.",
  })),
  "request-reshaped": error(({ method, before, after }: MethodChange) => ({
    message: `${method} took ${before} and now takes ${after}. All its callers break.`,
    fix: "Keep this method as it was, and add one for the new request.",
  })),
  "parameters-changed": error(({ method, before, after }: MethodChange) => ({
    message: `${method} took ${before} and now takes ${after}. Code that calls it breaks when its client is regenerated.`,
    fix: "Keep the parameters in their places, and add new ones at the end.",
  })),
  "result-reshaped": error(({ method, before, after }: MethodChange) => ({
    message: `${method} returned ${before} and now returns ${after}. Callers that use the result break.`,
    fix: "Keep this method as it was, and add one for the new result.",
  })),
  "result-optional": error(({ method }: { method: string }) => ({
    message: `${method} may now return undefined. Callers that expect a result break.`,
    fix: "Always return a result, or throw fail.notFound.",
  })),
  "request-field-required": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} that leave it out are refused.`,
    fix: "Make it optional, or give it a @default.",
  })),
  "request-field-removed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. What callers of ${methods} send there is dropped, and they are not told.`,
    fix: "Keep it, marked @deprecated, until nobody sends it.",
  })),
  "request-narrowed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} that send what it took before break.`,
    fix: "Go on taking the old values, or put the new type in a new field.",
  })),
  "default-changed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} that leave it out get another behaviour.`,
    fix: "Keep the old @default.",
  })),
  "parameter-renamed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} break, since they send it by its old name.`,
    fix: "Keep the old name: a parameter's name is its key in the request.",
  })),
  "wire-name-changed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} break, since they know it by its old name.`,
    fix: "Keep the old name on the wire with @json.",
  })),
  "result-field-removed": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} that read it break.`,
    fix: "Keep it, marked @deprecated, until nobody reads it.",
  })),
  "result-widened": error(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Callers of ${methods} break on a result that they do not expect.`,
    fix: "Go on returning what it did, and put the new values in a new field.",
  })),
  "result-field-respelt": warning(({ subject, change, methods }: TypeChange) => ({
    message: `${subject} ${change}. Generated clients read any letter case, but other callers of ${methods} may not.`,
    fix: "Keep the old spelling on the wire with @json, unless all callers use generated clients.",
  })),
  "baseline-no-repository": error(({ against, reason }: { against: string; reason: string }) => ({
    message: `${against} is no file, and git cannot look it up as a ref: ${reason}`,
    fix: "Use a ref for a definition in a git repository. Elsewhere, name an older definition or the JSON of `lembas describe`.",
  })),
  "baseline-unknown": error(({ against }: { against: string }) => ({
    message: `${against} is neither a file nor a commit, branch or tag of this repository.`,
    fix: "Check the name. A shallow clone, as in CI, must fetch the ref first.",
  })),
  "baseline-unreadable": error(({ against, reason }: { against: string; reason: string }) => ({
    message: `The definition at ${against} cannot be read: ${reason}`,
    fix: "Compare with another ref or file, or with JSON that `lembas describe` printed for that version.",
  })),
} satisfies DiagnosticTable;
