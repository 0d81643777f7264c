import { CircleAlert, FileLock, Pencil, Send } from "lucide-react";
import { Link, useNavigate, useParams } from "react-router";
import { api } from "../../api/client";
import { useApi, useChange, useMayChange } from "../../api/hooks";
import { Async, Card, ConfirmButton, Dialog, Facts, Page, Status, Time } from "../../components";
import { History } from "./History";
import { KINDS } from "./kinds";
import { alertPath, type Alert } from "./model";
import { AlertStatus, Channels, Firing } from "./Standing";

interface Trial {
  channels: {
    name: string;
    ok: boolean;
    response_status: number | null;
    response_body: string | null;
    error: string | null;
  }[];
}

export function AlertPage() {
  const { name = "" } = useParams();
  const query = useApi<Alert>(alertPath(name), 3000);
  const found = query.data;
  return (
    <Page
      title={name}
      intro={found?.description}
      back={{ to: "/alerts", label: "Alerts" }}
      status={found && <AlertStatus alert={found} />}
      actions={useMayChange() && found && <Actions alert={found} />}
    >
      <Async query={query}>
        {(alert) => (
          <>
            {alert.error && (
              <p className="notice warn">
                <CircleAlert />
                {alert.error}
              </p>
            )}
            <Firing alerts={[alert]} />
            {alert.managed_by === "file" && (
              <p className="notice">
                <FileLock />
                This alert is from the configuration file, so it is read-only here. Change it there.
              </p>
            )}
            <Card title={KINDS[alert.on].label}>
              <Facts
                facts={{
                  "Fires when": alert.condition,
                  Bridge: alert.bridge && (
                    <Link to={`/bridges/${encodeURIComponent(String(alert.bridge))}`}>{String(alert.bridge)}</Link>
                  ),
                  Metric: alert.metric && (
                    <Link to={`/interaction-metrics/${encodeURIComponent(String(alert.metric))}`}>
                      {String(alert.metric)}
                    </Link>
                  ),
                  Channels: <Channels alert={alert} />,
                  Changed: alert.updated_at && <Time at={alert.updated_at} />,
                }}
              />
            </Card>
            <History name={name} />
          </>
        )}
      </Async>
    </Page>
  );
}

function Actions({ alert }: { alert: Alert }) {
  const path = alertPath(alert.name);
  const navigate = useNavigate();
  const trial = useChange(() => api<Trial>("POST", `${path}/test`));
  const remove = useChange(() => api("DELETE", path).then(() => navigate("/alerts")), {
    done: "The alert is deleted.",
  });
  return (
    <>
      {/* Not disabled while it sends, which would lose the keyboard's place. */}
      <button type="button" className="button" onClick={() => trial.isPending || trial.mutate()}>
        <Send />
        {trial.isPending ? "Sending…" : "Send a test"}
      </button>
      {alert.managed_by === "api" && (
        <>
          <Link className="button" to={`${path}/edit`}>
            <Pencil />
            Edit
          </Link>
          <ConfirmButton label="Delete" question={`Delete ${alert.name}?`} onConfirm={() => remove.mutate()}>
            Its history and its unsent messages go with it.
          </ConfirmButton>
        </>
      )}
      {trial.data && (
        <Dialog title="What each channel answered" onClose={trial.reset}>
          {trial.data.channels.map((channel) => (
            <div key={channel.name} className="stack alert-reply">
              <div className="row">
                <strong className="grow">{channel.name}</strong>
                {channel.response_status !== null && <code>{channel.response_status}</code>}
                <Status status={channel.ok ? "delivered" : "failed"} />
              </div>
              {channel.error && <p className="text-bad">{channel.error}</p>}
              {channel.response_body && <pre className="notice">{channel.response_body}</pre>}
            </div>
          ))}
        </Dialog>
      )}
    </>
  );
}
