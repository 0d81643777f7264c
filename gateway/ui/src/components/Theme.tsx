import { Moon, Sun } from "lucide-react";
import { useSyncExternalStore } from "react";

const CHOICE = "sluice.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const listeners = new Set<() => void>();
const current = (): string => localStorage.getItem(CHOICE) ?? (system.matches ? "dark" : "light");

function apply(): void {
  document.documentElement.dataset.theme = current();
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

system.addEventListener("change", apply);
apply();

export function useTheme(): "light" | "dark" {
  return useSyncExternalStore(subscribe, current) === "dark" ? "dark" : "light";
}

export function ThemeButton() {
  const other = useTheme() === "dark" ? "light" : "dark";
  return (
    <button
      className="button quiet"
      aria-label={`Use the ${other} theme`}
      onClick={() => {
        localStorage.setItem(CHOICE, other);
        apply();
      }}
    >
      {other === "dark" ? <Moon /> : <Sun />}
    </button>
  );
}
