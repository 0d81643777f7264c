import { isLosslessNumber } from "lossless-json";
import { parse, stringify, type ScalarTag, type SchemaOptions } from "yaml";
import { formatJson, parseJson } from "./json";

/** A filter's 19-digit id must not be rounded on its way through the text. */
const exactNumber: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  test: /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/,
  identify: isLosslessNumber,
  resolve: (digits) => parseJson(digits),
  stringify: ({ value }) => String(value),
};

const yamlSchema: SchemaOptions = { merge: true, customTags: (tags) => [exactNumber, ...tags] };

/** By way of JSON, which refuses an alias that holds itself. */
export const parseYaml = (text: string) => parseJson(formatJson(parse(text, { ...yamlSchema, logLevel: "error" })));

export const formatYaml = (value: unknown, sortMapEntries = false): string =>
  stringify(value, { ...yamlSchema, lineWidth: 0, aliasDuplicateObjects: false, sortMapEntries }) ?? "";
