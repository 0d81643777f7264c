import { useApi, useMe } from "../../api/hooks";
import type { Page } from "../../api/types";
import { Field } from "../../components";
import { KINDS, type KindName, type Setting } from "./kinds";
import type { Definition } from "./model";

interface Named {
  name: string;
}

interface Props {
  draft: Definition;
  onChange: (changes: Partial<Definition>) => void;
  problemAt: (key: string) => string | undefined;
}

const OPERATORS = { "": "is above", gte: "is at least", lt: "is below", lte: "is at most" };

export function ConditionFields({ draft, onChange, problemAt }: Props) {
  const { scope, limits } = KINDS[draft.on];
  const operator = useMe()?.role === "operator";
  const kinds = (Object.keys(KINDS) as KindName[]).filter((name) => operator || !KINDS[name].operator);
  const bridges = useApi<Page<Named & { destinations?: Named[] }>>(
    scope.includes("bridge") ? "/bridges?limit=1000" : null,
  ).data?.data;
  const metrics = useApi<{ data: Named[] }>(scope.includes("metric") ? "/interaction-metrics" : null).data?.data;
  const text = (key: Setting) => String(draft[key] ?? "");
  const pick = (key: Setting, label: string, none: string, known: Named[] = [], cleared: Partial<Definition> = {}) => (
    <Field label={label} error={problemAt(key)}>
      <select
        required={key === "metric"}
        disabled={key === "destination" && !draft.bridge}
        value={text(key)}
        onChange={(event) => onChange({ ...cleared, [key]: event.target.value })}
      >
        {[...new Set(["", ...known.map(({ name }) => name).sort(), text(key)])].map((name) => (
          <option key={name} value={name}>
            {name || none}
          </option>
        ))}
      </select>
    </Field>
  );
  return (
    <div className="stack">
      <div className="grid alert-kinds" role="radiogroup" aria-label="Kind">
        {kinds.map((on) => (
          <label key={on}>
            {/* A limit means something else in each kind. */}
            <input
              type="radio"
              name="kind"
              checked={on === draft.on}
              onChange={() => onChange({ on, threshold: "", window: "", min_count: "" })}
            />
            <span>
              <strong>{KINDS[on].label}</strong>
              <span className="muted small">{KINDS[on].about}</span>
            </span>
          </label>
        ))}
      </div>
      <div className="grid alert-limits">
        {scope.includes("bridge") && pick("bridge", "Bridge", "Every bridge", bridges, { destination: "" })}
        {scope.includes("destination") &&
          pick(
            "destination",
            "Destination",
            "Every destination",
            bridges?.find(({ name }) => name === draft.bridge)?.destinations,
          )}
        {scope.includes("metric") &&
          pick("metric", "Metric", metrics?.length === 0 ? "There are none yet" : "Choose one", metrics)}
        {scope.includes("operator") && (
          <Field label="Comparison">
            <select
              value={text("operator") === "gt" ? "" : text("operator")}
              onChange={(event) => onChange({ operator: event.target.value })}
            >
              {Object.entries(OPERATORS).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </Field>
        )}
        {Object.entries(limits).map(([key, [label, usual]]) => (
          <Field
            key={key}
            label={label}
            error={problemAt(key)}
            hint={key === "resolve_after" ? "How long all must be well." : undefined}
          >
            <input
              required={!usual}
              placeholder={usual && `${usual} by default`}
              value={text(key as Setting)}
              onChange={(event) => onChange({ [key]: event.target.value })}
            />
          </Field>
        ))}
      </div>
    </div>
  );
}
