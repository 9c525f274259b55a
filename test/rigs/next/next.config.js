export default {
  turbopack: { root: import.meta.dirname },
  outputFileTracingRoot: import.meta.dirname,
  // Otherwise each build asks the network for security advisories.
  experimental: { agentUpgrade: false },
}
