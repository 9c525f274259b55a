import { afterEach, beforeEach, expect, vi } from 'vitest'

/** Fails a test in which anything is logged as a warning or an error. */
export function failOnComplaints() {
  let complaints
  beforeEach(() => {
    complaints = []
    for (const level of ['warn', 'error']) {
      vi.spyOn(console, level).mockImplementation((...args) => void complaints.push(args))
    }
  })
  afterEach(() => {
    vi.restoreAllMocks()
    expect(complaints).toEqual([])
  })
}
