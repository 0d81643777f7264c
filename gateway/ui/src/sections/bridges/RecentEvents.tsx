import { Link } from "react-router";
import { useApi } from "../../api/hooks";
import type { Page } from "../../api/types";
import { Async, Card, Empty, Table, Time } from "../../components";
import type { ListedEvent } from "../../generated/api";
import { titleOf } from "../events/types";
import { Verdict } from "../events/Verdict";

const MOST = 8;

/** The destinations that its result is owed to, where the others fared better. The worst come first. */
function culprits({ results = [] }: ListedEvent): string {
  const worst = results.filter(({ status }) => status === results[0]?.status);
  return worst.length < results.length ? `for ${worst.map(({ destination }) => destination).join(", ")}` : "";
}

export function RecentEvents({ bridge }: { bridge: string }) {
  const query = useApi<Page<ListedEvent>>(`/events?bridge=${bridge}&limit=${MOST}&summaries=true`, 3000);
  return (
    <Card flush title="Recent events" actions={<Link to={`/events?bridge=${bridge}`}>See all</Link>}>
      <Async query={query}>
        {({ data }) =>
          data.length === 0 ? (
            <Empty title="No events yet" />
          ) : (
            <Table label="Recent events" columns={["Time", "Result", "Event", "Detail"]}>
              {data.map((event) => (
                <tr key={event.id}>
                  <td className="muted">
                    <Time at={event.received_at} />
                  </td>
                  <td className="clip">
                    <Verdict event={event} has={(status) => event.delivery_counts[status] > 0} />{" "}
                    <span className="muted small">{culprits(event)}</span>
                  </td>
                  <td className="clip">
                    <Link to={`/events/${event.id}`}>{titleOf(event)}</Link>
                  </td>
                  <td className="clip muted recent-detail">{event.reason ?? event.body_line}</td>
                </tr>
              ))}
            </Table>
          )
        }
      </Async>
    </Card>
  );
}
