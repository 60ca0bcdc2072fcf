import type { Service } from "../../model/definition.js";
import type { Emitter } from "../emitter.js";
import { type Code, code, docs, literal, Name, paragraphs } from "../printer/code.js";
import { Scope } from "../printer/scope.js";
import { typescript } from "../typescript/language.js";
import { TypeScriptModule } from "../typescript/module.js";
import { docsOf, fieldAccess, Signature, serviceType } from "../typescript/signature.js";
import { key, list } from "../typescript/syntax.js";

/** For each service, a class that implements it with the behaviours that a test gives, and records its calls. */
export const emitMock: Emitter = (definition, options) => {
  const module = new TypeScriptModule(definition, options, "mock");
  return [module.print(definition.services.map((service) => serviceCode(module, service)))];
};

function serviceCode(module: TypeScriptModule, service: Service): Code {
  const mock = Name.exported(`Mock${service.name}`);
  const behaviours = Name.exported(`Mock${service.name}Behaviours`);
  const field = new Scope(
    typescript,
    service.methods.map(({ name }) => name),
  ).claim("mock");
  const methods = service.methods.map((method) => {
    const signature = new Signature(module, service, method, "options");
    const name = key(method.name);
    const { request } = method;
    const keys = request.style === "keyed" && list(request.parameters.map((parameter) => literal(parameter.name)));
    const verb = method.result?.stream ? "stream" : "call";
    const parameters = new Signature(module, service, method, "ctx").parameters(
      module.runtimeType("Context"),
      "required",
    );
    // Every object has a `toString`, so an optional member of that name must admit it.
    const inherited = method.name in Object.prototype && code` | Object[${literal(method.name)}]`;
    return {
      behaviour: code`${name}?: ((${parameters}) => ${signature.returns})${inherited} | undefined;`,
      record: code`readonly ${name}: ${module.runtimeType("CallRecord")}<${signature.requestType}>;`,
      start: code`${name}: this.${field}.record(${literal(method.name)}${keys && code`, ${keys}`}),`,
      member: code`
        ${signature.docs}
        ${name}(${signature.parameters(module.runtimeType("CallOptions"), "optional")}): ${signature.returns} {
          return this.${field}.${verb}(${literal(method.name)}, ${signature.request}, ${signature.last});
        }
      `,
    };
  });
  return code`
    ${docs(`What each method of a Mock${service.name} does. One that is left out rejects when it is called.`)}
    export interface ${behaviours} {
      ${methods.map(({ behaviour }) => behaviour)}
    }

    ${docsOf(service)}
    export class ${mock} implements ${serviceType(module, service)} {
      ${docs("The calls so far, by method.")}
      readonly calls: {
        ${methods.map(({ record }) => record)}
      };
      ${fieldAccess(service)} readonly ${field}: ${module.runtimeType("Mock")};

      ${docs("`behaviours` is looked at on each call, so a test may change it later.")}
      constructor(behaviours: ${behaviours} = {}) {
        this.${field} = new ${module.runtime("Mock")}(${literal(service.name)}, behaviours);
        this.calls = {
          ${methods.map(({ start }) => start)}
        };
      }

      ${paragraphs(methods.map(({ member }) => member))}
    }
  `;
}
