import { formatJson, type Json } from "../../api/json";
import { MASK } from "../../api/types";
import { Time, formatCount } from "../../components";
import "./events.css";
import { LABELS, type Term } from "./search";

const OTHERS: Record<string, string> = { destinations: "Destinations" };

/** A search, in words. */
export function SearchSummary({ search }: { search: Record<string, Json | undefined> }) {
  const terms = Object.entries(search).filter(
    ([name, value]) => value != null && name !== "per_second" && name !== "dry_run",
  );
  return (
    <div className="row">
      {terms.length === 0 && <span className="event-term">All events</span>}
      {terms.map(([name, value]) => (
        <span key={name} className="event-term">
          <span className="muted">{LABELS[name as Term] ?? OTHERS[name] ?? name}</span>{" "}
          {name === "ids" && value !== MASK ? (
            `${formatCount(String(value).split(",").length)} chosen`
          ) : name === "destinations" && Array.isArray(value) ? (
            value.join(", ")
          ) : typeof value !== "string" ? (
            <code>{formatJson(value)}</code>
          ) : (name === "from" || name === "to") && Date.parse(value) ? (
            <Time at={value} />
          ) : (
            value
          )}
        </span>
      ))}
    </div>
  );
}
