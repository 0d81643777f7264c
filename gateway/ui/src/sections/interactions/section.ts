import { Footprints } from "lucide-react";
import type { Section } from "../../shell/sections";

export default {
  label: "Interactions",
  path: "/interactions",
  icon: Footprints,
  order: 5,
  routes: [
    { path: "/interactions", lazy: async () => ({ Component: (await import("./InteractionList")).InteractionList }) },
    { path: "/interactions/labels", lazy: async () => ({ Component: (await import("./Labels")).Labels }) },
    { path: "/interactions/traces/:uow", lazy: async () => ({ Component: (await import("./TracePage")).TracePage }) },
    {
      path: "/interactions/:id",
      lazy: async () => ({ Component: (await import("./InteractionPage")).InteractionPage }),
    },
  ],
} satisfies Section;
