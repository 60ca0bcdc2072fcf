/** @import { RpcCodec, RpcMatch, RpcPass } from "./codec.js" */
import { convertAt, memberOf, mustBe, RpcMisfit } from "./codec.js";
import { isRecord } from "./errors.js";

/** The objects that came from a server and matched no member of their union, and so may go back as they are. */
const unknownMembers = new WeakSet();

/** @type {(members: RpcCodec[], value: unknown, pass: RpcPass) => RpcMatch} */
const bestMatch = (members, value, pass) => {
  /** @type {RpcMatch} */
  let best = new RpcMisfit(value === undefined ? "is required" : "matches no member of its union");
  for (const member of members) {
    const trial = { ...pass, lost: 0 };
    try {
      const result = member(value, trial);
      if (best instanceof RpcMisfit || trial.lost < best.lost) best = { result, lost: trial.lost };
      if (trial.lost === 0) break;
    } catch (error) {
      if (!(error instanceof RpcMisfit)) throw error;
      if (best instanceof RpcMisfit && error.path.length > best.path.length) best = error;
    }
  }
  return best;
};

/**
 * Converts a value as the matching member that keeps most of it.
 * @type {(members: RpcCodec[]) => RpcCodec}
 */
export const asUnion = (members) => {
  /** @type {RpcCodec} */
  const union = (value, pass) => {
    // Nested unions would otherwise try each inner value once for every combination of the members around it.
    pass.seen ??= new Map();
    const seen = pass.seen.get(union) ?? new Map();
    /** @type {RpcMatch} */
    const match = seen.get(value) ?? bestMatch(members, value, pass);
    pass.seen.set(union, seen.set(value, match));
    if (!(match instanceof RpcMisfit)) {
      pass.lost += match.lost;
      return match.result;
    }
    if (value === undefined || value === null) throw match;
    if (pass.out && !(typeof value === "object" && unknownMembers.has(value))) throw match;
    if (typeof value === "object") unknownMembers.add(value);
    pass.lost += 1 + (typeof value === "object" ? Object.keys(value).length : 0);
    return value;
  };
  return union;
};

/**
 * A union whose objects are told apart by one field. One with an unknown tag is kept whole, in both directions.
 * @type {(name: string, wire: string, cases: [tag: unknown, codec: RpcCodec][], others?: RpcCodec) => RpcCodec}
 */
export const asTagged = (name, wire, cases, others) => {
  const codecs = new Map(cases);
  return (value, pass) => {
    const [from, to] = pass.out ? [name, wire] : [wire, name];
    const tag = isRecord(value) ? memberOf(value, from) : undefined;
    if (tag === undefined && others) return others(value, pass);
    if (!isRecord(value)) return mustBe("an object", value);
    if (tag === undefined) return convertAt(wire, () => mustBe("given", tag), tag, pass);
    const codec = codecs.get(tag);
    if (codec) return codec(value, pass);
    pass.lost += Object.keys(value).length;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key === from ? to : key, member]));
  };
};
