import { ChevronRight } from "lucide-react";
import { useState } from "react";
import { Badge, Time, Withheld, formatMillis, isWithheld } from "../../../components";
import { Code } from "../../../components/Code";
import type { Attempt } from "../../../generated/api";
import { Reply, Sent } from "./Exchange";

/** @param telling whether it is open until the reader says otherwise */
export function AttemptRow({ attempt, telling }: { attempt: Attempt; telling: boolean }) {
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? telling;
  const { number, response_status: status, error, logs } = attempt;
  return (
    <div className="event-attempt">
      <button type="button" aria-expanded={open} onClick={() => setChosen(!open)}>
        <ChevronRight />
        <strong>Attempt {number}</strong>
        <Badge tone={error ? "bad" : "good"}>
          {status ?? (!error ? "done" : attempt.http ? "no reply" : "failed")}
        </Badge>
        {attempt.batch_size ? <Badge tone="plain">in a batch of {attempt.batch_size}</Badge> : null}
        {attempt.replied && <Badge tone="plain">passed on to the sender</Badge>}
        <span className="grow clip muted">{error}</span>
        <span className="muted">{formatMillis(Number(String(attempt.duration_ms)))}</span>
        <span className="muted">
          <Time at={attempt.started_at} />
        </span>
      </button>
      {open && (
        <div className="event-exchange">
          {(logs.length > 0 || isWithheld(attempt, "logs")) && (
            <>
              <h3>Script log</h3>
              <div>
                {logs.length > 0 ? (
                  <Code label="Script log" language="text" value={logs.join("\n")} maxHeight="10rem" />
                ) : (
                  <Withheld />
                )}
              </div>
            </>
          )}
          <h3>Sent</h3>
          <div>
            <Sent attempt={attempt} />
          </div>
          <h3>Reply</h3>
          <div>
            <Reply attempt={attempt} />
          </div>
        </div>
      )}
    </div>
  );
}
