import { ChevronLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Link, NavLink } from "react-router";

interface PageProps {
  title: string;
  /** Beside the title, such as a badge. */
  status?: ReactNode;
  intro?: ReactNode;
  back?: { to: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, status, intro, back, actions, children }: PageProps) {
  return (
    <div className="page">
      <title>{`${title} · Sluice`}</title>
      <div className="page-head">
        <div>
          {back && (
            <Link className="back" to={back.to}>
              <ChevronLeft />
              {back.label}
            </Link>
          )}
          <div className="row">
            <h1>{title}</h1>
            {status}
          </div>
          {intro && <p className="muted">{intro}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

/** @param flush for a table or code, which reaches the card's edges */
export function Card({
  title,
  actions,
  flush,
  children,
}: {
  title?: ReactNode;
  actions?: ReactNode;
  flush?: boolean;
  children: ReactNode;
}) {
  return (
    <section className={flush ? "card flush" : "card"}>
      {title && (
        <div className="card-head">
          <h2>{title}</h2>
          {actions && <div className="row">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

/** @param to the list of what it counts */
export function Stat({ label, value, note, to }: { label: string; value: ReactNode; note?: ReactNode; to?: string }) {
  return (
    <div className="card stat">
      {to ? (
        <Link className="muted" to={to}>
          {label}
        </Link>
      ) : (
        <span className="muted">{label}</span>
      )}
      <strong>{value}</strong>
      {note && <span className="muted small">{note}</span>}
    </div>
  );
}

/** Tabs that are pages, each with its own URL. */
export function Tabs({ label, tabs }: { label: string; tabs: { to: string; label: string }[] }) {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <NavLink key={tab.to} to={tab.to} end>
          {tab.label}
        </NavLink>
      ))}
    </nav>
  );
}

interface TableProps {
  label: string;
  columns: string[];
  /** Whether its rows are things with a name first and buttons last. On a phone, each is then a block. */
  items?: boolean;
  children: ReactNode;
}

export function Table({ label, columns, items, children }: TableProps) {
  const headings = Object.fromEntries(columns.map((column, index) => [`--heading-${index + 1}`, `"${column}"`]));
  return (
    <div
      className={items ? "table items" : "table"}
      style={items ? headings : undefined}
      role="region"
      aria-label={label}
      tabIndex={0}
    >
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column || <span className="unseen">Actions</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

/** Names with values. Those with none are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value != null && value !== false && value !== "")
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
