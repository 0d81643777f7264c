import { Sigma } from "lucide-react";
import type { Section } from "../../shell/sections";

export default {
  label: "Metrics",
  path: "/interaction-metrics",
  icon: Sigma,
  order: 6,
  routes: [
    { path: "/interaction-metrics", lazy: async () => ({ Component: (await import("./MetricList")).MetricList }) },
    { path: "/interaction-metrics/new", lazy: async () => ({ Component: (await import("./MetricForm")).NewMetric }) },
    { path: "/interaction-metrics/:id", lazy: async () => ({ Component: (await import("./MetricPage")).MetricPage }) },
    {
      path: "/interaction-metrics/:id/edit",
      lazy: async () => ({ Component: (await import("./MetricForm")).EditMetric }),
    },
  ],
} satisfies Section;
