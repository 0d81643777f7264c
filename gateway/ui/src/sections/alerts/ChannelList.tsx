import { Megaphone, Plus } from "lucide-react";
import { Fragment } from "react";
import { Link } from "react-router";
import { api } from "../../api/client";
import { useChange, useMayChange, usePaged } from "../../api/hooks";
import { Async, Badge, Card, ConfirmButton, Empty, LoadMore, Page, Table } from "../../components";
import type { AlertChannel } from "../../generated/api";
import { SETTINGS, variantOf } from "../../settings/declarations";
import { AlertTabs } from "./AlertStatus";
import { CHANNELS_PAGE, alertPath, channelPage } from "./model";
import { TestButton } from "./TestButton";

export function ChannelList() {
  const list = usePaged<AlertChannel>("/alert-channels?limit=1000");
  return (
    <Page
      title="Alerts"
      intro="A shared channel is set up once, and any number of alerts can notify it."
      actions={
        useMayChange() && (
          <Link className="button primary" to={`${CHANNELS_PAGE}/+new`}>
            <Plus />
            New channel
          </Link>
        )
      }
    >
      <AlertTabs />
      <Card flush>
        <Async query={list} empty={<Empty title="No shared channels yet" icon={Megaphone} />}>
          {(channels) => (
            <Table items label="Shared channels" columns={["Channel", "Sends by", "Used by", ""]}>
              {channels
                .toSorted((a, b) => a.name.localeCompare(b.name))
                .map((channel) => (
                  <Row key={channel.name} channel={channel} />
                ))}
            </Table>
          )}
        </Async>
        <LoadMore list={list} />
      </Card>
    </Page>
  );
}

function Row({ channel }: { channel: AlertChannel }) {
  const { name, used_by, error, managed_by } = channel;
  const mayChange = useMayChange();
  const path = `/alert-channels/${encodeURIComponent(name)}`;
  const remove = useChange(() => api("DELETE", path), { done: "Channel deleted." });
  return (
    <tr>
      <td>
        <strong>{name}</strong> {managed_by === "file" && <Badge>from the file</Badge>}
        {error && <p className="text-bad small">{error}</p>}
      </td>
      <td>{variantOf(SETTINGS.channel, channel).title}</td>
      <td>
        {used_by.map((alert, index) => (
          <Fragment key={alert}>
            {index > 0 && ", "}
            <Link to={alertPath(alert)}>{alert}</Link>
          </Fragment>
        ))}
        {used_by.length === 0 && <span className="muted">no alert</span>}
      </td>
      <td>
        {mayChange && (
          <div className="row end">
            {managed_by === "api" && used_by.length === 0 && (
              <ConfirmButton label="Delete" question={`Delete ${name}?`} onConfirm={remove.mutate} />
            )}
            <TestButton path={`${path}/test`} />
            {managed_by === "api" && (
              <Link className="button" to={channelPage(name)}>
                Edit
              </Link>
            )}
          </div>
        )}
      </td>
    </tr>
  );
}
