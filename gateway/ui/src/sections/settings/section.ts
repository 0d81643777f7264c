import { Settings } from "lucide-react";
import { replace } from "react-router";
import type { Section } from "../../shell/sections";

export default {
  label: "Settings",
  path: "/settings",
  icon: Settings,
  order: 9,
  routes: [
    { path: "/settings", loader: () => replace("/settings/keys"), Component: () => null },
    { path: "/settings/:tab", lazy: async () => ({ Component: (await import("./Settings")).Settings }) },
  ],
} satisfies Section;
