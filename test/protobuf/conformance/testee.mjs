// The program that Google's conformance runner talks to. It runs in a project, beside the generated code.
import { readSync, writeSync } from "node:fs";
import { fromJson, fromText, getExtension, toJson, toText } from "lembas/protobuf";
import {
  ConformanceRequest,
  ConformanceResponse,
  TestCategory,
  WireFormat,
} from "./gen/conformance/conformance.gen.types.js";
import { types } from "./types.mjs";

const messages = new Map(types.map((type) => [type.fullName, type]));

/** An extension stays bytes until it is asked for, so a parser that knows its extensions asks for each. */
function decode(type, bytes) {
  const message = type.decode(bytes);
  if (message.$unknown) for (const each of types) if (each.extendee === type) getExtension(message, each);
  return message;
}

function parse(type, { payload, testCategory }) {
  if (payload.case === "protobufPayload") return decode(type, payload.value);
  if (payload.case === "textPayload") return fromText(type, payload.value, { types });
  const ignoreUnknown = testCategory === TestCategory.JSON_IGNORE_UNKNOWN_PARSING_TEST;
  return fromJson(type, payload.value, { types, ignoreUnknown });
}

function serialize(type, message, { requestedOutputFormat: format, printUnknownFields: emitUnknown }) {
  if (format === WireFormat.PROTOBUF) return { case: "protobufPayload", value: type.encode(message) };
  if (format === WireFormat.JSON) return { case: "jsonPayload", value: toJson(type, message, { types }) };
  return { case: "textPayload", value: toText(type, message, { types, emitUnknown }) };
}

/** Only a deliberate refusal counts as one: a crash must not pass a test that expects an error. */
function refusal(kind, error) {
  const deliberate = /^(?:The (?:bytes|text|JSON|required field)|This \S+ has no) /.test(error.message);
  return { case: deliberate ? kind : "runtimeError", value: String(error) };
}

function answer(request) {
  if (request.payload?.case === "jspbPayload" || request.requestedOutputFormat === WireFormat.JSPB) {
    return { case: "skipped", value: "JSPB" };
  }
  const type = messages.get(request.messageType);
  if (type === undefined) return { case: "runtimeError", value: `There is no ${request.messageType}.` };
  let stage = "parseError";
  try {
    const message = parse(type, request);
    stage = "serializeError";
    return serialize(type, message, request);
  } catch (error) {
    return refusal(stage, error);
  }
}

/** `undefined` when the runner has finished. */
function read(length) {
  const bytes = Buffer.alloc(length);
  for (let done = 0; done < length; ) {
    const count = readSync(0, bytes, done, length - done);
    if (count === 0) return undefined;
    done += count;
  }
  return bytes;
}

for (let head = read(4); head !== undefined; head = read(4)) {
  const result = answer(ConformanceRequest.decode(read(head.readUInt32LE())));
  const body = ConformanceResponse.encode({ result });
  head.writeUInt32LE(body.length);
  const frame = Buffer.concat([head, body]);
  for (let done = 0; done < frame.length; ) done += writeSync(1, frame, done);
}
