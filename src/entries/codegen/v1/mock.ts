export type { CallOptions } from "../../../runtime/client/options.js";
export type { Context } from "../../../runtime/context.js";
export type { CallRecord } from "../../../runtime/mock/call-record.js";
export { Mock } from "../../../runtime/mock/mock.js";
