import { RefreshCw } from "lucide-react";
import { api } from "../../api/client";
import { useApi, useChange } from "../../api/hooks";
import { Async, Badge, Card, Facts, Time } from "../../components";

export interface ConfigStatus {
  loaded_at: string;
  /** Why the last reload was refused. */
  error: string | null;
}

export function Configuration() {
  const status = useApi<ConfigStatus>("/config", 3000);
  const reload = useChange(() => api("POST", "/config/reload"), { done: "The file is in force." });
  return (
    <Card
      title="Configuration file"
      actions={
        <button
          type="button"
          className="button primary"
          disabled={reload.isPending}
          onClick={() => reload.mutate(undefined, { onError: () => void status.refetch() })}
        >
          <RefreshCw />
          Reload
        </button>
      }
    >
      <Async query={status}>
        {({ loaded_at, error }) => (
          <div className="stack">
            <Facts
              facts={{
                Status: error ? <Badge tone="bad">last reload refused</Badge> : <Badge tone="good">in force</Badge>,
                Loaded: <Time at={loaded_at} />,
              }}
            />
            {error && (
              <pre className="notice bad" role="alert">
                {error}
              </pre>
            )}
            <p className="muted">
              This is the file of the node that serves this page. A file with a mistake is refused whole, and the one
              before it stays in force.
            </p>
          </div>
        )}
      </Async>
    </Card>
  );
}
