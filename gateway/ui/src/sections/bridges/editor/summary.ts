import { Funnel, WandSparkles, Webhook, type LucideIcon } from "lucide-react";
import { formatJson, type Json } from "../../../api/json";
import { isObject, listAt, textAt, valueAt, type Definition } from "./definition";
import { DESTINATION_TYPES, typeOf } from "./forms/destinations";
import { providerTitle } from "./forms/providers";
import type { Part } from "./places";

const LANGUAGES = {
  fields: "Field mapping",
  jsonata: "JSONata",
  jmespath: "JMESPath",
  javascript: "JavaScript",
  use: "Named",
};

const SIGNS: Record<string, string> = { $eq: "=", $neq: "≠", $gt: ">", $gte: "≥", $lt: "<", $lte: "≤" };

/** A part of the bridge in a few words. */
export function describe(draft: Definition, part: Part): { icon: LucideIcon; title: string; detail: string } {
  const owner = part.index === undefined ? draft : valueAt(draft, ["destinations", part.index]);
  switch (part.kind) {
    case "source":
      return {
        icon: Webhook,
        title: providerTitle(textAt(draft, ["source", "provider"])) || "Any sender",
        detail: checks(draft.source),
      };
    case "filters": {
      const schema = valueAt(owner, part.index === undefined ? ["source", "schema"] : ["schema"]);
      const rules = [...conditions(valueAt(owner, ["filters"])), ...(schema === undefined ? [] : ["a schema"])];
      return { icon: Funnel, title: "Filter", detail: rules.join(", ") || "Every event passes" };
    }
    case "transform": {
      const steps = Object.entries(LANGUAGES)
        .filter(([key]) => valueAt(owner, ["transform", key]) !== undefined)
        .map(([, title]) => title);
      if (textAt(owner, ["template"])) steps.push("Template");
      return { icon: WandSparkles, title: "Transformation", detail: steps.join(", ") || "Unchanged" };
    }
    case "destination": {
      const { icon, title } = DESTINATION_TYPES[typeOf(owner)];
      const target =
        typeOf(owner) === "http" ? textAt(owner, ["url"]).replace(/^https?:\/\//, "") : textAt(owner, ["action"]);
      return { icon, title: textAt(owner, ["name"]) || "Unnamed", detail: target || title };
    }
  }
}

function checks(source: Json | undefined): string {
  if (textAt(source, ["auth"]) === "none") return "Open to anyone";
  const types = listAt(source, ["auth"]).map((check) => textAt(check, ["type"]).replace("_", " "));
  const signed = textAt(source, ["provider"]) && (types.length === 0 || valueAt(source, ["secret"]) !== undefined);
  return [...(signed ? ["The provider's check"] : []), ...types].join(", ") || "No check yet";
}

function conditions(filters: Json | undefined): string[] {
  if (Array.isArray(filters)) return filters.flatMap(conditions);
  if (!isObject(filters)) return [];
  const spelled = textAt(filters, ["field"]) || textAt(filters, ["key"]);
  if (spelled) return [spelled];
  return Object.entries(filters).map(([path, test]) => {
    if (path.startsWith("$") && !path.startsWith("$.")) return `${path.slice(1)} (…)`;
    const tests = isObject(test) ? Object.entries(test) : [["=", test] as const];
    return [
      path,
      ...tests.map(([operator, value]) => `${SIGNS[operator] ?? operator.replace("$", "")} ${formatJson(value)}`),
    ].join(" ");
  });
}
