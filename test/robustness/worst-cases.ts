const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";

/** As many pieces as fit in `size` characters. */
export function fill(size, open, piece, separator, close) {
  const pieces = [];
  let room = size - open.length - close.length;
  for (let next = piece(0); next.length <= room; next = piece(pieces.length)) {
    pieces.push(next);
    room -= next.length + separator.length;
  }
  return open + pieces.join(separator) + close;
}

const json = (open, piece, close, more = {}) => ({
  type: JSON_TYPE,
  body: (size) => fill(size, open, piece, ",", close),
  ...more,
});
const form = (piece, more = {}) => ({ type: FORM_TYPE, body: (size) => fill(size, "", piece, "&", ""), ...more });
const key = (index) => `k${index.toString(36)}`;
const [down, up] = [(levels) => '{"next":['.repeat(levels), (levels) => "]}".repeat(levels)];

/**
 * Bodies for `Everything` that cost as much as can be for their size. Where 4 MiB of one has too many small values,
 * `fits` is a size in MiB that is just short of too many.
 */
export const worstCases = {
  "empty objects": json('{"tree":{"children":[', () => "{}", "]}}", { fits: 1.49 }),
  "empty objects as unknown": json('{"anything":[', () => "{}", "]}", { fits: 1.49 }),
  "empty objects under 48 unions": json(`{"loose":${down(48)}`, () => "{}", `${up(48)}}`, { fits: 1.49 }),
  "a wrong value under 48 unions": json(`{"loose":${down(48)}`, () => "{}", `,1${up(48)}}`, {
    fits: 1.49,
    status: 400,
  }),
  "chains of unions": json('{"loose":{"next":[', () => down(47) + up(47), "]}}", { fits: 2.74 }),
  "nested arrays": json('{"json":[', () => "[".repeat(97) + "]".repeat(97), "]}", { fits: 1 }),
  "empty byte strings": json('{"chunks":[', () => '""', "]}", { fits: 1.49 }),
  "short byte strings": json('{"chunks":[', () => '"AA"', "]}"),
  "records with a numeric key": json('{"json":[', () => '{"999":0}', "]}", { fits: 2.49 }),
  "records with a small numeric key": json('{"json":[', () => '{"34":0}', "]}", { fits: 2.24 }),
  "record keys": json('{"scores":{', (index) => `"${key(index)}":1`, "}}"),
  "form keys": form((index) => `scores.${key(index)}=1`, { fits: 1.39 }),
  "a repeated form key": form(() => "tags=a", { fits: 3.49 }),
  "undeclared form keys": form((index) => `${key(index)}[]=`),
  "deep form keys": form((index) => `anything.${key(index)}${".a".repeat(97)}=`, { fits: 0.26 }),
  "deep numeric form keys": form((index) => `anything.${key(index)}${".999".repeat(97)}=`, { fits: 0.5 }),
  "a list with spaces in a form": { type: FORM_TYPE, body: (size) => fill(size, "numbers=[", () => "1", " ", "]") },
  "form values that look like JSON": form(() => "things=[", { fits: 0.89 }),
};
