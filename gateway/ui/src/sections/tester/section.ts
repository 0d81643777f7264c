import { FlaskConical } from "lucide-react";
import type { Section } from "../../shell/sections";

const tester: Section = {
  label: "Tester",
  path: "/tester",
  icon: FlaskConical,
  order: 4,
  routes: [
    { path: "/tester", lazy: async () => ({ Component: (await import("./Send")).Send }) },
    { path: "/tester/verify", lazy: async () => ({ Component: (await import("./Verify")).Verify }) },
  ],
};

export default tester;
