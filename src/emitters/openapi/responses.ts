import type { Method } from "../../model/definition.js";
import { mayBeUndefined, resultPayload } from "../../model/payloads.js";
import type { Json } from "../../model/source.js";
import { valueProblem } from "../../model/value-fit.js";
import { type Node, node, paragraphs } from "./annotations.js";
import { binarySchema } from "./scalars.js";
import type { Schemas } from "./schemas.js";

export const ERROR_NAME = "RpcError";

export const errorSchema: Node = {
  description: "Why a call failed.",
  type: "object",
  required: ["status", "message"],
  properties: {
    status: { description: "The HTTP status.", type: "integer" },
    message: { type: "string" },
    details: {
      description: "What is wrong with each field.",
      type: "array",
      items: {
        type: "object",
        required: ["path", "message"],
        properties: { path: { type: "string", examples: ["items[2].sku"] }, message: { type: "string" } },
      },
    },
  },
};

const errorReference: Node = { $ref: `#/components/schemas/${ERROR_NAME}` };

/** An operation's `responses`. */
export function describeResponses(schemas: Schemas, method: Method, hint: string): Node {
  const reasons = new Map<number, string | undefined>();
  const add = (status: number, reason: string): void => {
    reasons.set(status, paragraphs(reasons.get(status), reason));
  };
  add(400, "The request is not valid.");
  if (method.roles.length > 0) {
    add(401, "The credentials are missing or wrong.");
    add(403, "The caller has none of the roles.");
  }
  if (resultPayload(schemas.types, method) === "content" && method.status === 200) {
    add(416, "The range lies outside the content.");
  }
  for (const { status, docs } of method.throws) add(status, docs);
  return node({
    ...successes(schemas, method, hint),
    ...(mayBeUndefined(schemas.types, method) && { 204: { description: "There is no result." } }),
    ...Object.fromEntries([...reasons].map(([status, reason]) => [status, failure(reason ?? "The call failed.")])),
    default: failure("Any other error."),
  });
}

function failure(description: string): Node {
  return { description, content: { "application/json": { schema: errorReference } } };
}

function successes(schemas: Schemas, method: Method, hint: string): Node {
  const { result, status, examples = [] } = method;
  if (result === undefined) return { [status]: { description: "Done." } };
  if (resultPayload(schemas.types, method) === "content") return downloads(status);
  const schema = schemas.of(result.type, hint);
  if (result.stream) return { [status]: events(schema) };
  // A method's examples are not checked when they are read, and may be of something else.
  const fitting = examples
    .filter((value) => valueProblem(value, result.type, schemas.types) === undefined)
    .map((value, at): [string, Json] => [`example${at + 1}`, { value }]);
  const media = node({ schema, examples: fitting.length > 0 ? Object.fromEntries(fitting) : undefined });
  return { [status]: { description: "The result.", content: { "application/json": media } } };
}

function header(description: string): Node {
  return { description, schema: { type: "string" } };
}

/** The parameter that a download takes beside its request's. */
export const rangeParameter: Node = {
  name: "Range",
  in: "header",
  ...header("Asks for one part, such as `bytes=0-99`. The whole may be sent all the same."),
};

function downloads(status: number): Node {
  const content = { "*/*": { schema: binarySchema } };
  const headers = { "Content-Disposition": header("Holds the file's name, if it has one.") };
  const location = { Location: { required: true, ...header("Where the content is.") } };
  return {
    206: {
      description: "A part of the content.",
      headers: { ...headers, "Content-Range": header("Which part it is.") },
      content,
    },
    [status]: { description: "The content.", headers, content },
    307: { description: "The content is elsewhere.", headers: location },
    308: { description: "The content has moved for good.", headers: location },
  };
}

/** The stream is described as the list of its events, since OpenAPI 3.1 has no schema for a single one. */
function events(item: Node): Node {
  const event = (name: string, contentSchema: Node): Node => ({
    type: "object",
    required: name === "message" ? ["data"] : ["event", "data"],
    properties: {
      event: { type: "string", enum: [name] },
      data: { type: "string", contentMediaType: "application/json", contentSchema },
    },
  });
  const anyOf = [event("message", item), event("end", { type: "object" }), event("error", errorReference)];
  return {
    description: "Server-sent events: an unnamed one for each item, then `end` or `error`. The data is JSON.",
    content: { "text/event-stream": { schema: { type: "array", items: { anyOf } } } },
  };
}
