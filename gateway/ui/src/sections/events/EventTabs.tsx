import { Tabs } from "../../components";
import "./events.css";

export function EventTabs() {
  return (
    <Tabs
      label="Events"
      tabs={[
        { to: "/events", label: "History" },
        { to: "/events/jobs", label: "Bulk jobs" },
      ]}
    />
  );
}
