import { Invalid } from "../../json/invalid.js";
import { getOwn, isObject, setOwn } from "../../json/objects.js";
import type { Limits } from "../../limits.js";
import type { MethodDescription } from "../../service.js";
import type { UrlValues } from "./decode.js";
import { bindPairs, parsePairs } from "./query.js";
import type { HttpRule } from "./rule.js";
import type { Slot } from "./slot.js";

/** Puts a request's ProtoJSON together from the body, the query and the path, which wins. */
export function bindRule(rule: HttpRule, body: unknown, url: UrlValues, slot: Slot, limits: Limits): unknown {
  let value = rule.body === "*" ? (body ?? {}) : bindPairs(parsePairs(url.query), slot, limits);
  if (rule.body !== undefined && rule.body !== "*" && isObject(value)) {
    if (body === undefined) delete value[rule.body];
    else setOwn(value, rule.body, body);
  }
  for (const [field, text] of url.parameters) value = withText(value, field, text, slot);
  return value;
}

function withText(holder: unknown, [name, ...inner]: readonly string[], text: string, slot: Slot): unknown {
  // ProtoJSON takes every other scalar as a string.
  if (name === undefined) return slot.scalars.has("boolean") && /^(?:true|false)$/.test(text) ? text === "true" : text;
  const object = holder ?? {};
  // What is no message stays, for validation to refuse.
  if (!isObject(object)) return object;
  const key = Object.keys(object).find((given) => slot.name(given) === name) ?? name;
  setOwn(object, key, withText(getOwn(object, key), inner, text, slot.member(name)));
  return object;
}

/** The method as a rule's route answers it: with `response_body`, it writes that field alone. */
export function answering(method: MethodDescription, { responseBody }: HttpRule): MethodDescription {
  const { read, write } = method.json;
  if (responseBody === undefined || write === undefined) return method;
  const writeField = (result: unknown): string | Invalid => {
    const json = write(result);
    if (json instanceof Invalid) return json;
    const whole: unknown = JSON.parse(json);
    return JSON.stringify(isObject(whole) ? getOwn(whole, responseBody.field) : undefined) ?? responseBody.unset;
  };
  return { ...method, json: { ...method.json, read, write: writeField } };
}
