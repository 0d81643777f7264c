import { useSyncExternalStore } from "react";

interface Toast {
  id: number;
  text: string;
  tone: "good" | "bad";
}

const listeners = new Set<() => void>();
let shown: Toast[] = [];
let lastId = 0;

function show(toasts: Toast[]): void {
  shown = toasts;
  listeners.forEach((listener) => listener());
}

export function toast(text: string, tone: Toast["tone"] = "good"): void {
  const id = ++lastId;
  show([...shown.slice(-3), { id, text, tone }]);
  setTimeout(() => show(shown.filter((other) => other.id !== id)), tone === "bad" ? 10_000 : 4000);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function Toasts() {
  return (
    <div className="toasts" role="status">
      {useSyncExternalStore(subscribe, () => shown).map(({ id, text, tone }) => (
        <div key={id} className={`notice ${tone}`}>
          {text}
        </div>
      ))}
    </div>
  );
}
