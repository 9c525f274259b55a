export default { test: { globals: true, include: ['expect.spec.cjs'] } }
