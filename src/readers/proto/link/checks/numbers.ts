import type { Range } from "../../descriptors/types.js";
import type { ProtoExtensions, ProtoIdentifier, ProtoInteger, ProtoRange, ProtoReserved } from "../../syntax/tree.js";
import { RangeIndex, rangeOf } from "../ranges.js";
import type { Unit } from "../unit.js";

interface SetAside extends Range {
  node: ProtoRange;
  kind: "reserved" | "extensions";
}

export function checkNumber(unit: Unit, number: ProtoInteger, { start: min, end: max }: Range): boolean {
  const fits = number.value >= min && number.value <= max;
  if (!fits) unit.report("proto-number-range", { number: String(number.value), min, max }, number);
  return fits;
}

/** Checks the ranges and names that a message or an enum sets aside, and that its members keep clear of them. */
export function checkSetAside(
  unit: Unit,
  statements: readonly (ProtoReserved | ProtoExtensions)[],
  members: readonly { name: string; node: { name: ProtoIdentifier; number: ProtoInteger } }[],
  limits: Range,
): void {
  if (statements.length === 0) return;
  const ranges: SetAside[] = [];
  const names = new Set<string>();
  for (const statement of statements) {
    for (const node of statement.ranges) {
      if (![node.from, node.to].every((end) => typeof end !== "object" || checkNumber(unit, end, limits))) continue;
      const range = { ...rangeOf(node, limits.end), node, kind: statement.kind };
      if (range.start <= range.end) ranges.push(range);
      else unit.report("proto-range-backwards", { range: spell(range) }, node);
    }
    for (const name of statement.kind === "reserved" ? statement.names : []) {
      if ((name.kind === "identifier") !== unit.usesEditions) {
        if (unit.usesEditions) unit.refuse("A reserved name in quotes", "Remove the quotes.", name);
        else unit.refuse("A reserved name without quotes", "Put it in quotes.", name);
      }
      if (names.has(name.text))
        unit.report("proto-listed-twice", { what: `The reserved name ${JSON.stringify(name.text)}` }, name);
      names.add(name.text);
    }
  }

  const index = new RangeIndex(ranges);
  for (const [a, b] of index.overlaps()) {
    const [first, second] = a.node.start.offset < b.node.start.offset ? [a, b] : [b, a];
    unit.report(
      "proto-range-overlap",
      { first: `${first.kind} ${spell(first)}`, second: `${second.kind} ${spell(second)}` },
      second.node,
    );
  }
  for (const { name, node } of members) {
    const number = Number(node.number.value);
    const range = index.find(number);
    if (range)
      unit.report(
        "proto-set-aside",
        { name, what: `number ${number}`, by: `${range.kind} ${spell(range)}` },
        node.number,
      );
    if (names.has(name)) unit.report("proto-set-aside", { name, what: "name", by: "reserved" }, node.name);
  }
}

function spell({ start, end }: Range): string {
  return start === end ? String(start) : `${start} to ${end}`;
}
