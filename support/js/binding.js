/** @import { RpcRoute } from "./call.js" */
import { memberOf } from "./codec.js";
import { isRecord, unsendable } from "./errors.js";
import { jsonBody } from "./exchange.js";
import { spellPairs } from "./url.js";

/**
 * A field in a binding's path. Its encoded text must match `pattern`. `zero` is its text when it is left out.
 * @typedef {{ field: string[], pattern: string, slashes: boolean, zero?: string }} RpcVariable
 */

/**
 * One route of `google.api.http`. `rivals` match the paths that the server gives to other routes.
 * @typedef {object} RpcBinding
 * @property {string} verb
 * @property {string} template
 * @property {(string | RpcVariable)[]} path
 * @property {string[]} rivals
 * @property {string} [body]
 * @property {string} [responseBody]
 */

/** @type {(json: unknown, name: string) => unknown} */
const fieldOf = (json, name) => (isRecord(json) ? memberOf(json, name) : undefined);

/** @type {(variable: RpcVariable, json: unknown) => string | undefined} */
const variableText = ({ field, pattern, slashes, zero = "" }, json) => {
  const value = field.reduce(fieldOf, json) ?? zero;
  const encoded = encodeURIComponent(String(value))
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%2F", slashes ? "/" : "%2F");
  const text = encoded && `/${encoded}`;
  return new RegExp(pattern).test(text) ? text : undefined;
};

/**
 * Undefined if the request does not fit the binding, or would reach another route.
 * @type {(binding: RpcBinding, json: unknown) => string | undefined}
 */
const boundPath = ({ path, rivals }, json) => {
  const parts = path.map((part) => (typeof part === "string" ? part : variableText(part, json)));
  const text = parts.join("").replace(/^\/?/, "/");
  const astray = /\/\.\.?(?:\/|$)/.test(text) || rivals.some((rival) => new RegExp(rival).test(text));
  return astray || parts.includes(undefined) ? undefined : text;
};

/** @type {(binding: RpcBinding, route: RpcRoute, json: unknown) => string} */
const boundQuery = ({ path, body }, { spelling = {} }, json) => {
  if (body === "*" || !isRecord(json)) return "";
  const inPath = path.flatMap((part) => (typeof part === "string" ? [] : part.field.join(".")));
  const search = spellPairs(body === undefined ? json : { ...json, [body]: undefined }, spelling)
    .filter(([key]) => !inPath.includes(key))
    .map((pair) => pair.map(encodeURIComponent).join("="))
    .join("&");
  return search && `?${search}`;
};

/**
 * Gives the route for a request by the first binding that it fits.
 * @type {(bindings: RpcBinding[]) => NonNullable<RpcRoute["bind"]>}
 */
export const firstBinding = (bindings) => (route, json) => {
  for (const binding of bindings) {
    const path = boundPath(binding, json);
    if (path === undefined) continue;
    const { verb, body, responseBody } = binding;
    const sent = body === "*" ? json : body && fieldOf(json, body);
    /** @type {RpcRoute} */
    const bound = { ...route, verb, fill: () => path, query: () => boundQuery(binding, route, json) };
    bound.body = () => (sent === undefined ? {} : jsonBody(sent));
    const { result } = route;
    if (result && responseBody) bound.result = (value, pass) => result({ [responseBody]: value }, pass);
    return bound;
  }
  throw unsendable("", `has path values that do not fit ${bindings.map(({ template }) => template).join(" or ")}`);
};
