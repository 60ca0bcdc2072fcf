import { EDITIONS, LABELS } from "../descriptors/types.js";
import type { WireFields } from "../descriptors/wire-fields.js";
import type { ProtoSpan } from "../syntax/tree.js";
import { Draft } from "./draft.js";
import { fieldNamed, type OptionField, optionsOf } from "./fields.js";
import { type Site, TARGETS } from "./site.js";

const FIELD_OPTIONS = { targets: 19, featureSupport: 22 } as const;
const VALUE_OPTIONS = { featureSupport: 4 } as const;
const SUPPORT = { introduced: 1, deprecated: 2, warning: 3, removed: 4, removalError: 5 } as const;

/** Whether the field may be set at all: on this kind of declaration, and in this edition. Reports why not. */
export function mayUse(site: Site, field: OptionField, at: ProtoSpan): boolean {
  const targets = field.options.integers(FIELD_OPTIONS.targets);
  if (targets.length > 0 && !targets.includes(TARGETS[site.kind].number)) {
    const allowed = Object.values(TARGETS).flatMap(({ number, words }) => (targets.includes(number) ? [words] : []));
    site.report("proto-option-target", { name: field.fullName, kind: TARGETS[site.kind].words, allowed }, at);
    return false;
  }
  return isSupported(site, field.fullName, field.options, FIELD_OPTIONS.featureSupport, at);
}

/** Whether the draft has room for a value of the field. Reports why not. */
export function mayAdd(site: Site, draft: Draft, field: OptionField, at: ProtoSpan): boolean {
  const { number, oneofIndex } = field.descriptor;
  if (field.repeated) return true;
  if (draft.entries.has(number)) {
    site.report("proto-option-twice", { name: field.fullName }, at);
    return false;
  }
  if (oneofIndex === undefined) return true;
  const rival = [...draft.entries.values()].find((entry) => entry.field.descriptor.oneofIndex === oneofIndex);
  if (rival !== undefined) {
    site.report("proto-option-oneof", { name: field.fullName, other: rival.field.descriptor.name }, at);
  }
  return rival === undefined;
}

/** Reports an enum value that this edition lacks, or that stands for no choice of a feature. */
export function checkEnumValue(site: Site, field: OptionField, number: number, at: ProtoSpan): void {
  if (field.type?.kind !== "enum") return;
  const { fullName, descriptor } = field.type.enumeration;
  const value = descriptor.value.find((candidate) => candidate.number === number);
  if (value === undefined) return;
  if (number === 0 && field.fullName === `google.protobuf.FeatureSet.${field.descriptor.name}`) {
    const names = descriptor.value.flatMap((other) => (other === value ? [] : [other.name]));
    site.report("proto-option-value", { name: field.fullName, expected: `one of ${names.join(", ")}` }, at);
  }
  isSupported(site, `${fullName}.${value.name}`, optionsOf(value), VALUE_OPTIONS.featureSupport, at);
}

/** Reports the required fields that the draft, or one inside it, lacks. */
export function checkRequired(site: Site, draft: Draft): void {
  for (const { name, number, label } of draft.type.descriptor.field) {
    const possible = label === LABELS.required || draft.type.file.syntax === "editions";
    if (possible && !draft.entries.has(number) && fieldNamed(draft.type, name, site.resolver)?.required) {
      site.report("proto-option-required", { name, owner: draft.type.fullName }, draft.at);
    }
  }
  for (const { values } of draft.entries.values()) {
    for (const value of values) if (value instanceof Draft) checkRequired(site, value);
  }
}

function isSupported(site: Site, name: string, options: WireFields, number: number, at: ProtoSpan): boolean {
  if (!options.has(number)) return true;
  const support = options.message(number);
  const { syntax, edition = syntax === "proto3" ? EDITIONS.proto3 : EDITIONS.proto2 } = site.resolver.file;
  const introduced = support.integer(SUPPORT.introduced) ?? 0;
  const deprecated = support.integer(SUPPORT.deprecated) ?? Infinity;
  const removed = support.integer(SUPPORT.removed) ?? Infinity;
  if (edition < introduced) site.report("proto-option-too-new", { name, edition: editionName(introduced) }, at);
  else if (edition >= removed) {
    const advice = support.text(SUPPORT.removalError);
    site.report("proto-option-removed", { name, edition: editionName(removed), advice }, at);
  } else if (edition >= deprecated) {
    const advice = support.text(SUPPORT.warning);
    site.report("proto-option-deprecated", { name, edition: editionName(deprecated), advice }, at);
  }
  return edition >= introduced && edition < removed;
}

function editionName(edition: number): string {
  return Object.entries(EDITIONS).find(([, number]) => number === edition)?.[0] ?? `number ${edition}`;
}
