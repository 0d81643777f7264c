import type { RouteObject } from "react-router";

export const editorRoutes: RouteObject[] = [
  // Not /bridges/new, which is the page of a bridge named "new".
  { path: "/new-bridge", lazy: async () => ({ Component: (await import("./EditorPage")).NewBridge }) },
  { path: "/bridges/:name/edit", lazy: async () => ({ Component: (await import("./EditorPage")).EditBridge }) },
];
