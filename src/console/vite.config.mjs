import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  build: {
    // No workspace can have this name, and a workspace's name is the first segment of every other address.
    assetsDir: '_assets',
    // The content security policy admits no data: URL.
    assetsInlineLimit: 0,
    license: { fileName: '_assets/licenses.txt' },
    // The libraries' "use client" is for server rendering, of which there is none here.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
