import type { Token } from "./lexer.js";
import type { ProtoComment, ProtoComments } from "./tree.js";

export const noComments: ProtoComments = Object.freeze({
  leading: undefined,
  trailing: undefined,
  detached: Object.freeze([]),
});

export const isLineComment = (comment: ProtoComment): boolean => comment.text.charCodeAt(1) === 47;

/**
 * Shares out the comments between two tokens as protoc does: `trailing` goes to what `previous` ends, `leading` and
 * `detached` to what `next` starts.
 */
export function shareComments(previous: Token | undefined, next: Token): ProtoComments {
  const first = next.comments[0];
  const last = next.comments.at(-1);
  if (first === undefined || last === undefined) return noComments;
  const onPreviousLine = first.start.line === previous?.line;
  const detached = paragraphs(next.comments, onPreviousLine);
  const closes = next.kind === "end" || next.text === "}";
  // One comment that touches both tokens belongs to neither.
  if (onPreviousLine && first === last && last.end.line === next.line && next.kind !== "end") {
    return { leading: undefined, trailing: undefined, detached };
  }
  const leads = !closes && next.line - last.end.line <= 1 && !(onPreviousLine && detached.length === 1);
  const leading = leads ? detached.pop() : undefined;
  const trailing = previous !== undefined && first.start.line - previous.line <= 1 ? detached.shift() : undefined;
  return { leading, trailing, detached };
}

/** Joins line comments on neighbouring lines. A block comment stands alone, as does one that follows code. */
function paragraphs(comments: readonly ProtoComment[], firstFollowsCode: boolean): string[] {
  const found: string[] = [];
  let openUntil = 0;
  for (const comment of comments) {
    const line = isLineComment(comment);
    const text = line ? `${comment.text.slice(2)}\n` : comment.text.slice(2, -2).replace(/\r?\n[ \t\r\v\f]*\*?/g, "\n");
    if (line && comment.start.line === openUntil) found[found.length - 1] += text;
    else found.push(text);
    openUntil = line && !(firstFollowsCode && comment === comments[0]) ? comment.start.line + 1 : 0;
  }
  return found.map((text) => text.replace(/\p{Cs}/gu, "\ufffd"));
}
