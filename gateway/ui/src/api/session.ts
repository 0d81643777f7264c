import { useSyncExternalStore } from "react";

interface Session {
  key?: string;
  /** The one that the admin key acts on; absent for the default. */
  tenant?: string;
}

const KEY = "sluice.session";
const TENANT = "sluice.tenant";
const listeners = new Set<() => void>();

// Tabs share a session, and each has a tenant of its own.
const read = (): Session => ({
  key: localStorage.getItem(KEY) ?? undefined,
  tenant: sessionStorage.getItem(TENANT) ?? undefined,
});

/** An alert's link names the tenant that it is about. */
function takeLinkedTenant(): void {
  const tenant = /^#tenant=([\w-]+)$/.exec(location.hash)?.[1];
  if (tenant) sessionStorage.setItem(TENANT, tenant);
}

takeLinkedTenant();
let current = read();

function changed(): void {
  current = read();
  listeners.forEach((listener) => listener());
}

addEventListener("storage", (event) => event.key === KEY && changed());

export const session = {
  get: (): Session => current,
  subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
  signIn(key: string): void {
    localStorage.setItem(KEY, key);
    sessionStorage.removeItem(TENANT);
    takeLinkedTenant();
    changed();
  },
  signOut(): void {
    localStorage.removeItem(KEY);
    changed();
  },
  actOn(tenant: string): void {
    if (tenant === "default") sessionStorage.removeItem(TENANT);
    else sessionStorage.setItem(TENANT, tenant);
    changed();
  },
};

export function useSession(): Session {
  return useSyncExternalStore(session.subscribe, session.get);
}
