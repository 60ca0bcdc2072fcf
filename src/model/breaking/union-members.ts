import type { TypeIndex } from "../type-index.js";
import { type Alternatives, alternativesOf, type Member, type Scalar, sortOf } from "./alternatives.js";
import type { Comparison, Versions } from "./comparison.js";
import { fieldsByName } from "./objects.js";

export interface Matching {
  /** Some old member lives on. */
  matched: boolean;
  /** Old members with no counterpart, but for those that `lostTags` tells of. */
  lost: Member[];
  added: Member[];
  tag: string | undefined;
  lostTags: Scalar[];
}

/** Finds what has become of each old member of a union, and has the two compared. Their order never matters. */
export function matchMembers(comparison: Comparison, { before, after }: Versions<Alternatives>): Matching {
  const { pair, types, follow } = comparison;
  const added = new Set(after.members);
  const match = (old: Member, member: Member, tag?: string): void => {
    added.delete(member);
    const { place, pathNames } = pair;
    follow({ before: old.declared, after: member.declared, place, pathNames, tag });
  };

  const tag = pair.side === "request" ? (after.tag ?? before.tag) : before.tag;
  const byTag = new Map<Scalar, Member[]>();
  for (const member of after.members) {
    for (const value of tagValues(types.after, member, tag)) append(byTag, value, member);
  }
  const lostTags: Scalar[] = [];
  let lost = before.members.filter((old) => {
    const values = byTag.size > 0 ? tagValues(types.before, old, tag) : [];
    for (const value of values) if (!byTag.has(value)) lostTags.push(value);
    for (const member of new Set(values.flatMap((value) => byTag.get(value) ?? []))) match(old, member, tag);
    return values.length === 0;
  });

  for (const keyOf of [deepOutline, nameOf, outline]) {
    const candidates = new Map<string, Member[]>();
    for (const member of [...added].reverse()) append(candidates, keyOf(member, types.after), member);
    lost = lost.filter((old) => {
      const key = keyOf(old, types.before);
      const member = key === "" ? undefined : candidates.get(key)?.pop();
      if (member) match(old, member);
      return member === undefined;
    });
  }

  lost = lost.filter((old) => {
    // A request may also pass for a member that was there before.
    const member = closest(old, added) ?? (pair.side === "request" ? closest(old, after.members, true) : undefined);
    if (member) match(old, member);
    return member === undefined;
  });
  return { matched: added.size < after.members.length, lost, added: [...added], tag, lostTags };
}

function append<Key>(groups: Map<Key, Member[]>, key: Key, member: Member): void {
  const group = groups.get(key);
  if (group) group.push(member);
  else groups.set(key, [member]);
}

export function tagValues(index: TypeIndex, { shape }: Member, tag: string | undefined): Scalar[] {
  const field = tag !== undefined && shape.kind === "object" ? fieldsByName(shape)(tag) : undefined;
  if (field === undefined || field.optional || field.default !== undefined) return [];
  const { values, members, nullable } = alternativesOf(index, field.type);
  return members.length > 0 || nullable ? [] : [...values];
}

function nameOf({ declared, shape }: Member): string {
  return declared.kind === "reference" ? `${sortOf(shape)} ${declared.name}` : "";
}

function fieldNames({ shape }: Member): string[] {
  return shape.kind === "object" ? shape.fields.map(({ wireName }) => wireName.toLowerCase()) : [];
}

function outline(member: Member): string {
  return JSON.stringify([member.shape.kind, fieldNames(member).sort()]);
}

/** Also has the kinds of what is inside, which is all that tells `string[]` from `number[]`. */
function deepOutline({ shape }: Member, index: TypeIndex): string {
  const sketch = (type: Member["declared"]): unknown => {
    const { values, members } = alternativesOf(index, type);
    return [[...values].sort(), members.map(outline).sort()];
  };
  if (shape.kind === "array") return JSON.stringify([shape.kind, sketch(shape.items)]);
  if (shape.kind === "tuple") return JSON.stringify([shape.kind, shape.items.map(sketch)]);
  if (shape.kind === "map") return JSON.stringify([shape.kind, sketch(shape.values)]);
  if (shape.kind !== "object") return JSON.stringify(shape);
  return JSON.stringify(shape.fields.map((field) => JSON.stringify([field.wireName, sketch(field.type)])).sort());
}

/** The candidate of the same sort that shares most fields; with `whole`, it must have them all. */
function closest(old: Member, candidates: Iterable<Member>, whole = false): Member | undefined {
  const names = new Set(fieldNames(old));
  let best: { member: Member; shared: number } | undefined;
  for (const member of candidates) {
    if (sortOf(member.shape) !== sortOf(old.shape)) continue;
    const shared = fieldNames(member).filter((name) => names.has(name)).length;
    const needed = member.shape.kind !== "object" ? 0 : whole ? names.size : Math.min(names.size, 1);
    if (shared >= needed && shared > (best?.shared ?? -1)) best = { member, shared };
  }
  return best?.member;
}
