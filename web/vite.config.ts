import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the page stand under any path.
  base: "./",
  build: { target: "es2022", assetsInlineLimit: 0 },
  server: { fs: { allow: [".."] } },
});
