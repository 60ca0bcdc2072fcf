import type { Method, Service } from "../../model/definition.js";
import { lowerFirst, upperCamel } from "../../model/letter-case.js";
import { mayBeUndefined } from "../../model/results.js";
import { RouteRivals } from "../../model/route-rivals.js";
import { carriesBody, clientRoute, requestSpelling, type Spelling } from "../../model/url-spelling.js";
import type { Emitter } from "../emitter.js";
import { ReaderCodec } from "../json/reader.js";
import { WriterCodec } from "../json/writer.js";
import { type Code, code, docs, literal, Name, paragraphs } from "../printer/code.js";
import { Scope } from "../printer/scope.js";
import { typescript } from "../typescript/language.js";
import { TypeScriptModule } from "../typescript/module.js";
import { docsOf, Signature, serviceType } from "../typescript/signature.js";
import { blockObject, inlineObject, key, list } from "../typescript/syntax.js";

/** For each service, a class that implements it by calling a server or a gateway. */
export const emitClient: Emitter = (definition, options) => {
  const module = new TypeScriptModule(definition, options, "client");
  const rivals = new RouteRivals(definition);
  return [module.print(definition.services.map((service) => serviceCode(module, service, rivals)))];
};

function serviceCode(module: TypeScriptModule, service: Service, rivals: RouteRivals): Code {
  // Not a `#private` field, which would break under the proxies that Vue and others wrap objects in.
  const caller = new Scope(
    typescript,
    service.methods.map(({ name }) => name),
  ).claim("caller");
  const methods = service.methods.map((method) => {
    const description = Name.local(`${lowerFirst(service.name)}$${method.name}`);
    const signature = new Signature(module, service, method, "options");
    const member = code`
      ${signature.docs}
      ${key(method.name)}(${signature.parameters(module.runtimeType("CallOptions"), "optional")}): ${signature.returns} {
        return this.${caller}.call(${description}, ${signature.request}, ${signature.last});
      }
    `;
    const value = methodDescription(module, service, method, rivals);
    return { member, constant: code`const ${description}: ${module.runtimeType("ClientMethod")} = ${value};` };
  });
  const construction = code`
    ${docs("`target` is the base URL of a server, or a gateway in this process.")}
    constructor(target: ${module.runtimeType("ClientTarget")}, options?: ${module.runtimeType("ClientOptions")}) {
      this.${caller} = ${module.runtime("createCaller")}(target, options);
    }
  `;
  const client = code`
    ${docsOf(service)}
    export class ${Name.exported(`${service.name}Client`)} implements ${serviceType(module, service)} {
      private readonly ${caller}: ${module.runtimeType("Caller")};

      ${paragraphs([construction, ...methods.map(({ member }) => member)])}
    }
  `;
  return paragraphs([client, ...methods.map(({ constant }) => constant)]);
}

function methodDescription(module: TypeScriptModule, service: Service, method: Method, rivals: RouteRivals): Code {
  const { request, result } = method;
  const hint = upperCamel(method.name);
  const write = new WriterCodec(module, "tolerant").function(request.type, `${hint}Request`);
  const read = result && new ReaderCodec(module, "tolerant").function(result.type, `${hint}Result`);
  const route = clientRoute(service.name, method);
  const bodiless = !carriesBody(route);
  return blockObject([
    ["service", literal(service.name)],
    ["name", literal(method.name)],
    ["optional", mayBeUndefined(module.types, method) && "true"],
    [
      "json",
      inlineObject([
        ["write", write],
        ["read", read],
      ]),
    ],
    [
      "http",
      blockObject([
        ["verb", literal(route.verb)],
        ["url", urlCode(module, method, route.path, bodiless, rivals.of(route))],
        ["bodiless", bodiless && "true"],
        ["localOnly", method.routes.length === 0 && "true"],
      ]),
    ],
  ]);
}

function urlCode(
  module: TypeScriptModule,
  method: Method,
  path: string,
  query: boolean,
  rivals: readonly string[],
): Code {
  const all = requestSpelling(module.types, method.request.type);
  const inPath = (name: string): boolean => path.includes(`{${name}}`) || path.includes(`{${name}.`);
  const spelling = query ? all : { fields: all.fields.filter(({ wireName }) => inPath(wireName)) };
  if (!path.includes("{") && spelling.fields.length === 0 && spelling.rest === undefined)
    return literal(encodePath(path));
  const description = blockObject([
    ["path", literal(path)],
    ["spelling", spellingCode(spelling)],
    ["query", String(query)],
    ["rivals", rivals.length > 0 && list(rivals.map(literal))],
  ]);
  return code`/* @__PURE__ */ ${module.runtime("urlFrom")}(${description})`;
}

function encodePath(path: string): string {
  return encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}

function spellingCode(spelling: Spelling): Code {
  if (typeof spelling === "string") return literal(spelling);
  const fields = spelling.fields.map((field) => list([literal(field.wireName), spellingCode(field.spelling)]));
  return inlineObject([
    ["fields", list(fields)],
    ["rest", spelling.rest && spellingCode(spelling.rest)],
  ]);
}
