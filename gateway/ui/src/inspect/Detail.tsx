import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import { Async, Card, Choice, CopyButton, Facts, Time, formatBytes } from "../components";
import { Code } from "../components/Code";
import { call, target, type Captured, type Ticket } from "./api";
import { asCurl, hexDump, indented } from "./forms";

export function Detail({ ticket, url, id, known }: { ticket: Ticket; url: string; id: string; known?: Captured }) {
  const whole = known?.truncated === false ? known : undefined;
  const query = useQuery({
    queryKey: ["request", id],
    queryFn: async ({ signal }) => {
      // In a burst, only the request that stays on screen costs a call.
      await new Promise((resolve) =>
        setTimeout(resolve, known && Date.now() - Date.parse(known.inserted_at) < 5000 ? 1500 : 0),
      );
      signal.throwIfAborted();
      return call<Captured>("GET", `/${ticket.id}/events/${encodeURIComponent(id)}`, ticket.token);
    },
    enabled: !whole,
    gcTime: 60_000,
  });
  return (
    <div className="stack">
      <Async query={whole ? { ...query, data: whole, error: null } : query}>
        {(request) => (
          <>
            <Card
              title={`Request ${request.number}`}
              actions={<CopyButton label="Copy as curl" text={() => asCurl(request, url)} />}
            >
              <Facts
                facts={{
                  Method: request.method,
                  Path: <code>{target(request) || "/"}</code>,
                  Received: <Time at={request.inserted_at} />,
                  Size: formatBytes(request.size),
                }}
              />
            </Card>
            {request.size > 0 && <Body request={request} />}
            {request.query && <Pairs title="Query" pairs={[...new URLSearchParams(request.query)]} />}
            <Pairs title="Headers" pairs={Object.entries(request.headers)} />
          </>
        )}
      </Async>
    </div>
  );
}

function Body({ request: { body, body_encoding, truncated, size } }: { request: Captured }) {
  const [form, setForm] = useState<"Formatted" | "Exact">("Formatted");
  const binary = body_encoding === "base64";
  const formatted = useMemo(() => (binary ? hexDump(body) : indented(body)), [binary, body]);
  return (
    <Card
      flush
      title={binary ? "Body (binary)" : "Body"}
      actions={
        <>
          {formatted && !binary && (
            <Choice label="Form" options={["Formatted", "Exact"] as const} value={form} onChange={setForm} />
          )}
          <CopyButton label={binary ? "Copy as Base64" : "Copy body"} text={body} />
        </>
      }
    >
      {truncated && <div className="notice warn">Only the first 1 MB of {formatBytes(size)} was kept.</div>}
      <Code
        label="Body"
        value={(form === "Formatted" && formatted) || body}
        language={formatted && !binary ? "json" : "text"}
      />
    </Card>
  );
}

function Pairs({ title, pairs }: { title: string; pairs: [string, string][] }) {
  return (
    <Card title={title}>
      <dl className="facts mono">
        {pairs.map(([name, value], index) => (
          <div key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
