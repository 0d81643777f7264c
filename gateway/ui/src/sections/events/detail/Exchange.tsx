import { useMemo } from "react";
import { Withheld, formatBytes, isWithheld, plural } from "../../../components";
import { Code } from "../../../components/Code";
import type { Attempt } from "../../../generated/api";
import { indentJson } from "../../../components/body/indent";
import { Headers } from "./RequestCard";

function Excerpt({ label, text }: { label: string; text: string }) {
  const pretty = useMemo(() => indentJson(text), [text]);
  return <Code label={label} value={pretty ?? text} language={pretty === null ? "text" : "json"} maxHeight="14rem" />;
}

function FoldedHeaders({ headers, note }: { headers: Record<string, string> | undefined; note?: string | false }) {
  const count = Object.keys(headers ?? {}).length;
  return (
    headers &&
    count > 0 && (
      <details>
        <summary>{plural(count, "header")}</summary>
        <Headers headers={headers} />
        {note && <p className="muted small">{note}</p>}
      </details>
    )
  );
}

export function Sent({ attempt }: { attempt: Attempt }) {
  const { request, http, batch_size: batch } = attempt;
  if (isWithheld(attempt, "request") || isWithheld(attempt, "http")) return <Withheld />;
  if (!request && !http)
    return (
      <p className="muted">
        No request was recorded. Either none was sent, or this is not one of the latest 60 attempts.
      </p>
    );
  const method = http?.method ?? request?.action ?? request?.method;
  const fromEvent = http?.from_event ?? [];
  return (
    <>
      {method && (
        <code>
          <strong>{method}</strong> {http?.url ?? request?.url}
        </code>
      )}
      {http?.connected === false && <p className="text-warn">No connection was made, so this request never left.</p>}
      <FoldedHeaders
        headers={http?.request_headers ?? request?.headers}
        note={
          fromEvent.length > 0 &&
          `Passed on unchanged, and reconstructed from the stored event: ${fromEvent.join(", ")}. The others were recorded as they were sent.`
        }
      />
      {http?.truncated && <p className="muted small">The request or its reply had more headers than are recorded.</p>}
      {request?.unchanged && (
        <p className="muted">
          The original body, {batch ? "as one of a batch" : "unchanged"}.
          {!method && " The address and headers of this attempt were not recorded."}
        </p>
      )}
      {request?.body && <Excerpt label="Body sent" text={request.body} />}
      {request?.body && !!batch && batch > 1 && <p className="muted small">This event's part of the batch.</p>}
      {request?.body_truncated && <p className="muted small">The first 64 KB of {formatBytes(request.size ?? 0)}.</p>}
    </>
  );
}

export function Reply({ attempt }: { attempt: Attempt }) {
  const { response_status: status, response_body: body, error, http } = attempt;
  if (isWithheld(attempt, "response_body")) return <Withheld />;
  return (
    <>
      {!body && <p className="muted">{status === null ? (error ?? "None.") : `${status}, with no body.`}</p>}
      <FoldedHeaders headers={http?.response_headers} />
      {body && <Excerpt label="Reply" text={body} />}
    </>
  );
}
