/** Runs the user's code, whose failure must not stop the work around it. The error is logged. */
export function shielded(call: () => void) {
  try {
    call()
  } catch (error) {
    console.error(error)
  }
}
