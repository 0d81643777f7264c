import { LayoutDashboard } from "lucide-react";
import type { Section } from "../../shell/sections";

export default {
  label: "Overview",
  path: "/",
  icon: LayoutDashboard,
  order: 1,
  routes: [{ path: "/", lazy: async () => ({ Component: (await import("./Overview")).Overview }) }],
} satisfies Section;
