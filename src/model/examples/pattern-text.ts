import { type AST, RegExpParser } from "@eslint-community/regexpp";

const READABLE = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890"];
const LONGEST = 100_000;
const membersBySet = new Map<string, string[]>();

/** How to settle a pattern's choices. The same choices give the same text. */
export interface Choices {
  seed: number;
  /** Each repetition goes this many rounds past its least, where it may. Absent: a few, by chance. */
  stretch?: number | undefined;
}

/** A text that is likely to match. Lookarounds and word boundaries are left to chance, so the caller must test it. */
export function patternText(pattern: string, { seed, stretch }: Choices): string {
  const groups = new Map<AST.CapturingGroup, string>();
  let state = seed;
  let steps = 0;
  const pick = (count: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / (2 ** 32 / count));
  };
  const either = ({ alternatives }: { alternatives: AST.Alternative[] }): string =>
    alternatives[pick(alternatives.length)]?.elements.map(text).join("") ?? "";
  const text = (node: AST.Element): string => {
    steps++;
    switch (node.type) {
      case "Character":
        return String.fromCodePoint(node.value);
      case "CharacterClass":
      case "CharacterSet":
      case "ExpressionCharacterClass": {
        const members = membersOf(node.raw, seed % 4 === 3);
        return members[pick(members.length)] ?? "";
      }
      case "Group":
        return either(node);
      case "CapturingGroup": {
        const captured = either(node);
        groups.set(node, captured);
        return captured;
      }
      case "Backreference": {
        const captured = [node.resolved].flat().map((group) => groups.get(group) ?? "");
        steps += captured.join("").length;
        return steps > LONGEST ? "" : captured.join("");
      }
      case "Quantifier": {
        const rounds = Math.min(node.max, node.min + (stretch ?? pick(6)));
        let repeated = "";
        for (let round = 0; round < rounds && steps < LONGEST; round++) repeated += text(node.element);
        return repeated;
      }
      case "Assertion":
        return "";
    }
  };
  return either(new RegExpParser().parsePattern(pattern, 0, pattern.length, { unicode: true }));
}

/** Some characters of a set: its letters and digits if it has any, unless `wide` asks for the others too. */
function membersOf(set: string, wide: boolean): string[] {
  const key = `${wide} ${set}`;
  const known = membersBySet.get(key);
  if (known) return known;
  const test = new RegExp(set, "u");
  const members = wide ? [] : READABLE.filter((character) => test.test(character));
  if (members.length === 0) {
    for (let point = 0x20; point <= 0x10ffff + 0x20 && (point < 0x7f || members.length < 8); point++) {
      // Control characters come last, and only a set that has nothing else gets one.
      const character = String.fromCodePoint(point % 0x110000);
      if (point === 0x7f && members.length > 0) break;
      if (test.test(character)) members.push(character);
    }
  }
  membersBySet.set(key, members);
  return members;
}
