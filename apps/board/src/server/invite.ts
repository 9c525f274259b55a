// Prints a link that opens a board, for an editor or a viewer.
import { isBoardName, isRole } from '../model/access'
import { port, quit, secret } from './settings'
import { signToken } from './tokens'

const USAGE =
  'Usage: npm run board:invite -- <board> <editor|viewer> [lifetime, such as 12h or 30d]'

const [board = '', role, lifetime = '7d'] = process.argv.slice(2)
if (!secret) quit("Set BOARD_SECRET to the server's secret.")
if (!isBoardName(board) || !isRole(role) || !/^\d+[smhd]$/.test(lifetime)) quit(USAGE)

const token = await signToken(secret, board, role, lifetime)
console.log(`http://127.0.0.1:${port}/?board=${board}#token=${token}`)
