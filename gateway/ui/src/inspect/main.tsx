import "../styles/index.css";
import "./inspect.css";
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { ThemeButton } from "../components";
import logo from "../shell/logo.svg";
import { Refusal } from "./api";
import { Start } from "./Start";
import { Viewer } from "./Viewer";

// A token has 60 calls a minute, for all who share the link. So nothing is read twice, and a 429 is waited out.
const queries = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: "always",
      staleTime: Infinity,
      retry: (count, error) => count < 3 && error instanceof Refusal && error.status === 429,
      retryDelay: (count) => 2000 * (count + 1),
    },
    mutations: { networkMode: "always" },
  },
});
const id = location.pathname.split("/")[2];
addEventListener("hashchange", () => location.reload());

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <header className="inspect-bar row between">
        <a href="/inspect" className="brand">
          <img src={logo} alt="" width={28} height={28} />
          Sluice
        </a>
        <ThemeButton />
      </header>
      <main>{id ? <Viewer ticket={{ id, token: location.hash.slice(1) }} /> : <Start />}</main>
    </QueryClientProvider>
  </StrictMode>,
);
