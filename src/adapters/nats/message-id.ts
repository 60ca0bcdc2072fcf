/** The header block around an id, and room for a replay's suffix: whatever was stored can be replayed. */
export const HEADER_BYTES = 80;

/** An event's id as `Nats-Msg-Id`. A replay has a suffix, or it would be dropped as a duplicate. */
export function writeMessageId(id: string, replay?: string): string {
  return replay === undefined ? encodeURIComponent(id) : `${encodeURIComponent(id)}/${replay}`;
}

export function readMessageId(header: string): string {
  const slash = header.indexOf("/");
  const id = slash < 0 ? header : header.slice(0, slash);
  if (!id.includes("%")) return id;
  try {
    return decodeURIComponent(id);
  } catch {
    return id;
  }
}
