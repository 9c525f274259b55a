export default { transform: {}, testMatch: ['**/expect.spec.cjs'] }
