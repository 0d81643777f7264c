import { Funnel, WandSparkles, Webhook, type LucideIcon } from "lucide-react";
import { formatJson, type Json } from "../../../api/json";
import { OPERATORS, type Operator } from "../../../rules/conditions";
import { isObject } from "../../../rules/values";
import { SETTINGS, variantOf } from "../../../settings/declarations";
import { useEditing } from "./context";
import { listAt, textAt, valueAt, type Definition } from "./definition";
import { addressOf, typeOf } from "./forms/destinations";
import { useProviderTitle } from "./forms/providers";
import type { Part } from "./places";

type Summary = { icon: LucideIcon; title: string; detail: string };

const LANGUAGES = {
  fields: "Field mapping",
  jsonata: "JSONata",
  jmespath: "JMESPath",
  javascript: "JavaScript",
  use: "Named",
};

/** A function that describes a part of the draft in a few words. */
export function useDescribe(): (part: Part) => Summary {
  const { shown } = useEditing();
  const providerTitle = useProviderTitle();
  return (part) => describe(shown, part, providerTitle);
}

function describe(draft: Definition, part: Part, providerTitle: (name: string) => string): Summary {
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
    case "destination":
      return {
        icon: typeOf(owner).icon,
        title: textAt(owner, ["name"]) || "Unnamed",
        detail: addressOf(owner).replace(/^https?:\/\//, ""),
      };
  }
}

function checks(source: Json | undefined): string {
  if (textAt(source, ["auth"]) === "none") return "Open to anyone";
  const types = listAt(source, ["auth"]).map((check) => variantOf(SETTINGS.check, check).title);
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
    const tests = isObject(test) ? Object.entries(test) : [["is", test] as const];
    return [
      path,
      ...tests.map(([operator, value]) => `${OPERATORS[operator as Operator]?.title ?? operator} ${formatJson(value)}`),
    ].join(" ");
  });
}
