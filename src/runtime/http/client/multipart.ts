import { at, badRequest, expected } from "../../json/invalid.js";
import { isObject } from "../../json/objects.js";
import { newTraceId } from "../../trace-id.js";
import { fileNameParameters, percentEncoded } from "../disposition.js";
import { type ObjectSpelling, spellPairs } from "./spelling.js";
import type { BodyWriter } from "./transport.js";

/**
 * Sends the request as `multipart/form-data`: a part for each file, and the other fields spelt as in a query. `FormData`
 * would not do, since it changes the line breaks in text and loses some characters of file names.
 */
export function multipartBody(
  files: readonly (readonly [name: string, wireName: string])[],
  spelling: ObjectSpelling,
): BodyWriter {
  return async (request, json) => {
    const boundary = `lembas-${newTraceId()}`;
    const part = (name: string, more: string, value: string | Blob): (string | Blob)[] => [
      `--${boundary}\r\nContent-Disposition: form-data; ${nameParameters(name)}${more}\r\n\r\n`,
      value,
      "\r\n",
    ];
    const texts = spellPairs(JSON.parse(json), spelling).flatMap(([key, text]) => part(key, "", text));
    const blobs = files.flatMap(([name, wireName]) => {
      const value = (isObject(request) ? request[name] : undefined) ?? [];
      return [value].flat().flatMap((file: unknown) => {
        if (!(file instanceof Blob)) throw badRequest(at(wireName, expected("a File or a Blob", file)));
        const fileName = fileNameParameters(("name" in file && String(file.name ?? "")) || "blob");
        return part(wireName, `; ${fileName}${file.type && `\r\nContent-Type: ${file.type}`}`, file);
      });
    });
    const body = new Blob([...texts, ...blobs, `--${boundary}--\r\n`]);
    return {
      body,
      headers: { "content-type": `multipart/form-data; boundary=${boundary}`, "content-length": String(body.size) },
    };
  };
}

function nameParameters(name: string): string {
  const plain = `name="${percentEncoded(name, /["\\\p{Cc}]/gu)}"`;
  return /["\\%\p{Cc}]/u.test(name) ? `${plain}; name*=UTF-8''${percentEncoded(name, /[^\w.-]/gu)}` : plain;
}
