import { withQuery } from "../../api/client";
import { useApi } from "../../api/hooks";
import { Async, Card, Choice, plural } from "../../components";
import { Plot } from "../../components/Plot";
import { RANGES, type Search } from "./search";

const GRANULARITIES = ["15 minutes", "hour", "6 hours", "day"];
const DAYS_WITH_NO_START = 30;

interface Counts {
  granularity: string;
  total: number;
  data: { date: string; count: number }[];
}

export function Timeline({ search }: { search: Search }) {
  const days = search.filters.start_date ? null : DAYS_WITH_NO_START;
  const counts = useApi<Counts>(
    withQuery("/interactions/timeline", { ...search.filters, days, granularity: search.get("granularity") }),
    10_000,
  );
  const dated = search.get("start_date") || search.get("end_date");
  const span = days ? `in the last ${days} days${dated && " of this range"}` : "in this range";
  return (
    <Card
      title={counts.data ? `${plural(counts.data.total, "interaction")} ${span}` : "Timeline"}
      actions={
        <>
          <Choice<string>
            label="Range"
            options={RANGES}
            value={search.get("range") || (dated ? "" : "Any time")}
            onChange={(range) =>
              search.set({ range: range === "Any time" ? "" : range, start_date: "", end_date: "", granularity: "" })
            }
          />
          <Choice
            label="Each bar covers"
            options={GRANULARITIES}
            value={counts.data?.granularity ?? search.get("granularity")}
            onChange={(granularity) => search.set({ granularity })}
          />
        </>
      }
    >
      <Async query={counts}>
        {({ data, granularity }) => (
          <Plot
            bars
            label="Interactions over time"
            height={170}
            times={data.map(({ date }) => Date.parse(date) / 1000)}
            series={[
              { label: `Interactions per ${granularity}`, color: "accent", values: data.map(({ count }) => count) },
            ]}
          />
        )}
      </Async>
    </Card>
  );
}
