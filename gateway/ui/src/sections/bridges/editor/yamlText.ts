import { messageOf } from "../../../api/client";
import { parseYaml } from "../../../api/yaml";
import { isObject } from "../../../rules/values";
import { normalised, type Definition } from "./definition";

export function fromYaml(text: string): { definition: Definition } | { error: string } {
  try {
    const value = parseYaml(text);
    return isObject(value)
      ? { definition: normalised(value) }
      : { error: "A bridge is a mapping, with keys such as name and source." };
  } catch (error) {
    return { error: messageOf(error).replace(/:?\n[^]*/, "") };
  }
}
