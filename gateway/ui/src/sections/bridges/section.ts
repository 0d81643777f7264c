import { Waypoints } from "lucide-react";
import type { RouteObject } from "react-router";
import type { Section } from "../../shell/sections";

const editorRoutes = Object.values(
  import.meta.glob<RouteObject[]>("./editor/routes.ts", { eager: true, import: "editorRoutes" }),
).flat();

export default {
  label: "Bridges",
  path: "/bridges",
  alsoAt: "/new-bridge",
  icon: Waypoints,
  order: 3,
  routes: [
    { path: "/bridges", lazy: async () => ({ Component: (await import("./Bridges")).Bridges }) },
    { path: "/bridges/:name", lazy: async () => ({ Component: (await import("./BridgePage")).BridgePage }) },
    ...editorRoutes,
  ],
} satisfies Section;
