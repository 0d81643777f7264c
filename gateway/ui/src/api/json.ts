import { LosslessNumber, parse, stringify } from "lossless-json";

/** A number that JavaScript would round or respell, such as 0.10, is kept as its text. */
export type Exact = number | LosslessNumber;
export type Json = null | boolean | Exact | string | Json[] | { [key: string]: Json };

export function parseJson<T = Json>(text: string): T {
  return parse(text, null, (digits) =>
    String(Number(digits)) === digits ? Number(digits) : new LosslessNumber(digits),
  ) as T;
}

export function formatJson(value: unknown, indent?: number): string {
  return stringify(value, undefined, indent) ?? "";
}
