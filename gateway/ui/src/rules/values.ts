import { LosslessNumber } from "lossless-json";
import { formatJson, parseJson, type Json } from "../api/json";

export type JsonObject = { [key: string]: Json };

export const isExact = (value: unknown): boolean => typeof value === "number" || value instanceof LosslessNumber;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !isExact(value);

export const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** Undefined when the text is not JSON. */
export function tryJson(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** A string as it is, and anything else as JSON. */
export const textOf = (value: Json | undefined, indent?: number): string =>
  typeof value === "string" ? value : formatJson(value, indent);

/** A copy with the key set in its place, or removed for undefined. */
export function withKey(object: JsonObject, key: string, value: Json | undefined): JsonObject {
  return value === undefined
    ? Object.fromEntries(Object.entries(object).filter(([name]) => name !== key))
    : { ...object, [key]: value };
}

export const without = <T>(items: T[], index: number): T[] => items.filter((_, other) => other !== index);

let lastKey = 0;
/** Tells rows apart while they are added and removed. */
export const newKey = (): number => ++lastKey;
