import type { LucideIcon } from "lucide-react";
import type { RouteObject } from "react-router";

/** What each folder under sections exports from its section.ts. */
export interface Section {
  label: string;
  path: string;
  icon: LucideIcon;
  /** A page of the section that lies outside its path. */
  alsoAt?: string;
  /** Its place in the navigation. */
  order: number;
  routes: RouteObject[];
}

export const sections = Object.values(
  import.meta.glob<Section>("../sections/*/section.ts", { eager: true, import: "default" }),
).sort((a, b) => a.order - b.order);
