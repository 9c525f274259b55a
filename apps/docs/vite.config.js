// Only for serving the built site. VitePress builds it, by .vitepress/config.ts.
export default { appType: 'mpa', preview: { host: 'localhost', port: 4190 } }
