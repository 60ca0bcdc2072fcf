import { readBlock } from "./blocks.js";
import type { Cursor } from "./cursor.js";
import { readName, readReference } from "./literals.js";
import { readOptionStatement } from "./options.js";
import type { ProtoIdentifier, ProtoRpc, ProtoService } from "./tree.js";

const form = "Write a method as `rpc Get(GetRequest) returns (GetResponse);`.";

export function readService(cursor: Cursor): ProtoService {
  const extent = cursor.begin();
  cursor.take();
  const name = readName(cursor, "a service name");
  const body = readBlock(cursor, extent, "service", () =>
    cursor.at("option") ? readOptionStatement(cursor) : readRpc(cursor),
  );
  return { kind: "service", name, body, ...extent };
}

function readRpc(cursor: Cursor): ProtoRpc {
  const extent = cursor.begin();
  if (!cursor.accept("rpc")) cursor.fail("`rpc`, `option` or `}`", form);
  const name = readName(cursor, "a method name");
  const [clientStreaming, inputType] = readPayload(cursor);
  cursor.expect("returns", form);
  const [serverStreaming, outputType] = readPayload(cursor);
  const body = cursor.at("{")
    ? readBlock(cursor, extent, "method", () =>
        cursor.at("option") ? readOptionStatement(cursor) : cursor.fail("`option` or `}`"),
      )
    : undefined;
  if (body === undefined) cursor.finish(extent);
  return { kind: "rpc", name, inputType, clientStreaming, outputType, serverStreaming, body, ...extent };
}

function readPayload(cursor: Cursor): [streaming: boolean, type: ProtoIdentifier] {
  cursor.expect("(", form);
  const streaming = cursor.accept("stream");
  if (cursor.at(")")) cursor.fail("a message type", "Name a message. For nothing, use google.protobuf.Empty.");
  const type = readReference(cursor, "a message type");
  cursor.expect(")", form);
  return [streaming, type];
}
