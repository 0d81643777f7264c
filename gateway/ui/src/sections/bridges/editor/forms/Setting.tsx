import { useState, type ReactNode } from "react";
import { formatJson, parseJson, type Json } from "../../../../api/json";
import { Field } from "../../../../components";
import { useEditing } from "../context";
import { MASK, isObject, isWithin, same, textAt, valueAt, withValue, type Path } from "../definition";

export const SECRET_NAMES = "editor-secret-names";

const numeric = (text: string): Json => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) ? parseJson(text) : text);

const READERS = {
  text: (text: string): Json => text,
  /** Text that may name a secret or a global. */
  secret: (text: string): Json => text,
  /** A count, or a duration such as 30s. */
  amount: numeric,
  list: (text: string): Json =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(numeric),
};

export function useSetting(path: Path) {
  const { draft, change, verdict, triedToSave, readOnly } = useEditing();
  const value = valueAt(draft, path);
  const error = verdict.errors.find(({ key }) => isWithin(key, path))?.message;
  return {
    value,
    readOnly,
    error: (value === undefined || value === "") && !triedToSave ? undefined : error,
    set: (next: Json | undefined) => change((draft) => withValue(draft, path, next)),
  };
}

interface SettingProps {
  path: Path;
  label: string;
  hint?: string;
}

/** One value of the draft. An empty field leaves its key out, so that the default holds. */
export function Setting({
  path,
  label,
  hint,
  placeholder,
  kind = "text",
  fixed,
}: SettingProps & { placeholder?: string; kind?: keyof typeof READERS; fixed?: boolean }) {
  const { value, set, error, readOnly } = useSetting(path);
  const read = (text: string) => (text ? READERS[kind](text) : undefined);
  // Kept as typed while it means the same, or a comma would vanish before the next item.
  const [typed, setTyped] = useState("");
  const nested = isObject(value) || (Array.isArray(value) && kind !== "list");
  const shown = nested ? formatJson(value) : Array.isArray(value) ? value.join(", ") : String(value ?? "");
  const note = nested
    ? "Change this one in the YAML."
    : shown.includes(MASK)
      ? "Stored and hidden. It is kept unless you replace it."
      : hint;
  return (
    <Field label={label} hint={note} error={error}>
      <input
        value={same(read(typed), value) ? typed : shown}
        placeholder={placeholder}
        disabled={readOnly || fixed || nested}
        list={kind === "secret" ? SECRET_NAMES : undefined}
        autoComplete="off"
        spellCheck={false}
        onFocus={({ target }) => target.value === MASK && target.select()}
        onChange={({ target }) => {
          setTyped(target.value);
          set(read(target.value));
        }}
      />
    </Field>
  );
}

/** @param options labels by value; the value "" leaves the key out */
export function Pick({ path, label, hint, options }: SettingProps & { options: Record<string, string> }) {
  const { value, set, error, readOnly } = useSetting(path);
  const chosen = textAt(value, []);
  return (
    <Field label={label} hint={hint} error={error}>
      <select value={chosen} disabled={readOnly} onChange={({ target }) => set(target.value || undefined)}>
        {Object.entries({ ...options, [chosen]: options[chosen] ?? chosen }).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Flag({ path, label, byDefault = false }: SettingProps & { byDefault?: boolean }) {
  const { value, set, readOnly } = useSetting(path);
  // Written even when it is the default: a PUT without `active` would leave that as it was.
  return (
    <label className="editor-flag">
      <input
        type="checkbox"
        checked={String(value ?? byDefault) === "true"}
        disabled={readOnly}
        onChange={({ target }) => set(target.checked)}
      />
      {label}
    </label>
  );
}

export function RateLimit({ path }: { path: Path }) {
  return ["second", "minute", "hour"].map((unit) => (
    <Setting
      key={unit}
      path={[...path, "rate_limit", `per_${unit}`]}
      label={`Limit per ${unit}`}
      kind="amount"
      placeholder="none"
    />
  ));
}

/** Folded away until it is opened, or holds an error. */
export function Fold({
  title,
  paths,
  open,
  children,
}: {
  title: string;
  paths: Path[];
  open?: boolean;
  children: ReactNode;
}) {
  const { draft, verdict } = useEditing();
  const [opened, setOpened] = useState(open);
  const wrong = verdict.errors.some(({ key }) => paths.some((path) => isWithin(key, path)));
  return (
    <details
      className="editor-fold"
      open={opened || wrong}
      onToggle={({ currentTarget }) => setOpened(currentTarget.open)}
    >
      <summary>
        {title} {paths.some((path) => valueAt(draft, path) !== undefined) && <span className="badge">set</span>}
      </summary>
      {(opened || wrong) && <div className="stack">{children}</div>}
    </details>
  );
}

/** The errors of a value that has an editor of its own. */
export function Errors({ paths }: { paths: Path[] }) {
  return useEditing()
    .verdict.errors.filter(({ key }) => paths.some((path) => isWithin(key, path)))
    .map(({ key, message }) => (
      <p key={key + message} className="small text-bad">
        {message}
      </p>
    ));
}
