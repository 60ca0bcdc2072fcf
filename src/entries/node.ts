/// <reference types="node" preserve="true" />
export { type NodeHandler, nodeHandler } from "../adapters/node/handler.js";
export { type ServeOptions, type Server, serve } from "../adapters/node/serve.js";
export type { NodeMiddleware } from "../adapters/node/use.js";
