import { ScanSearch } from "lucide-react";
import type { Section } from "../../shell/sections";

export default {
  label: "Inspect",
  path: "/endpoints",
  icon: ScanSearch,
  order: 8,
  routes: [{ path: "/endpoints", lazy: async () => ({ Component: (await import("./Endpoints")).Endpoints }) }],
} satisfies Section;
