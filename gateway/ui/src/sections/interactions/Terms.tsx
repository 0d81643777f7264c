import { Field } from "../../components";
import { legible } from "./colours";
import "./interactions.css";
import { TERM_KINDS, useTerms, type Term, type TermKind } from "./model";

export function TermBadge({ term }: { term: Term }) {
  return (
    <span className="badge term" style={legible(term.font_color_hex, term.bg_color_hex)}>
      {term.icon && (
        <span aria-hidden="true" className="clip">
          {term.icon}
        </span>
      )}
      {term.mnemonic}
    </span>
  );
}

/** For a reply that gives the mnemonic alone. */
export function NamedTerm({ kind, mnemonic }: { kind: TermKind; mnemonic: string }) {
  return <TermBadge term={useTerms(kind).data?.data.find((term) => term.mnemonic === mnemonic) ?? { mnemonic }} />;
}

/** @param value empty for any */
export function TermSelect({
  kind,
  value,
  onChange,
}: {
  kind: TermKind;
  value: string;
  onChange: (value: string) => void;
}) {
  const known = useTerms(kind).data?.data.map((term) => term.mnemonic) ?? [];
  return (
    <Field label={TERM_KINDS[kind].label}>
      <select value={value} onChange={(event) => onChange(event.target.value)}>
        {[...new Set(["", ...known, value])].map((mnemonic) => (
          <option key={mnemonic} value={mnemonic}>
            {mnemonic || "Any"}
          </option>
        ))}
      </select>
    </Field>
  );
}
