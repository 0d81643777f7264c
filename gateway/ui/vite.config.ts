import { defineConfig } from "vite";

export default defineConfig({
  build: {
    outDir: "../target/classes/dashboard",
    emptyOutDir: true,
    assetsDir: "_assets",
    // The Content-Security-Policy allows no data: URL.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: ["index.html", "inspect.html"],
      // Libraries mark their modules "use client", which means nothing without server rendering.
      onLog: (level, log, report) => log.code !== "MODULE_LEVEL_DIRECTIVE" && report(level, log),
    },
  },
  server: { host: "127.0.0.1", proxy: { "/api": process.env.SLUICE_URL ?? "http://127.0.0.1:8081" } },
});
