import { nestsDeeperThan, tooDeep } from "../../json/parse.js";
import { toNumber } from "../../json/scalars.js";
import type { Slot } from "./slot.js";

const JSON_START = /^(?:["[{]|-?\d|true$|false$|null$)/;

/**
 * Converts one piece of text by the type of its place. Text that fits no type there stays text, so that validation
 * reports it like any other wrong value.
 */
export function textValue(text: string, slot: Slot, depth: number): unknown {
  if (slot.scalars.has("string") && slot.scalars.size === 1 && !slot.nests) return text;
  if (slot.scalars.has("number")) {
    const number = toNumber(text);
    if (typeof number === "number") return number;
  }
  const value = jsonIn(text, slot, depth);
  return value !== undefined && admits(slot, value) ? value : text;
}

/** Converts the values of a key that was given one or more times. `undefined` means that it counts as absent. */
export function textValues(texts: readonly string[], slot: Slot, required: boolean, depth: number): unknown {
  const [first = ""] = texts;
  if (texts.length === 1) {
    const takesText = slot.scalars.has("string") || slot.scalars.has("json");
    if (first === "" && !takesText) {
      if (!required) return undefined;
      if (slot.scalars.has("null")) return null;
      if (slot.lists.length === 0) return undefined;
    }
    const value = textValue(first, slot, depth);
    if (slot.lists.length === 0 || admits(slot, value)) return value;
  }
  // Where no list is declared this is still an array, which validation then refuses.
  return texts.map((text, index) => textValue(text, slot.item(index), depth));
}

function jsonIn(text: string, slot: Slot, depth: number): unknown {
  if (!JSON_START.test(text) || text !== text.trimEnd()) return undefined;
  if (nestsDeeperThan(text, depth)) {
    if (slot.nests) throw tooDeep(depth);
    return undefined;
  }
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function admits(slot: Slot, value: unknown): boolean {
  if (slot.scalars.has("json")) return true;
  if (value === null) return slot.scalars.has("null");
  if (typeof value === "object") return (Array.isArray(value) ? slot.lists : slot.objects).length > 0;
  return slot.scalars.has(typeof value) || (typeof value === "string" && slot.scalars.has("token"));
}
