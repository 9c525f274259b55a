/** The board that opens when none is named. It starts with sample issues, and any other with none. */
export const SAMPLE_BOARD = 'sample'

/** A name is also that of a folder, on systems that ignore case too. */
export const isBoardName = (name: string) => /^[a-z\d][a-z\d-]{0,63}$/.test(name)

/** Each board has an address of its own, by which a load balancer can choose a server. */
export const socketPath = (board: string) => `/sync/${board}`

export const isRole = (role: unknown): role is Role => role === 'editor' || role === 'viewer'

export type Role = 'editor' | 'viewer'

/** The reason that the server gives for a refused token. Any other is a fault of the server's. */
export const BAD_TOKEN = 'bad-token'
