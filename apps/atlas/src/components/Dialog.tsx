import { useId, useRef, type ReactNode } from 'react'

interface Props {
  title: string
  /** What the button that opens the dialog says. */
  opener: string
  /** The contents. Any button in them closes the dialog. */
  children: ReactNode
}

export function Dialog({ title, opener, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null)
  const titleId = useId()
  return (
    <>
      <button className="quiet" onClick={() => dialog.current?.showModal()}>
        {opener}
      </button>
      <dialog ref={dialog} aria-labelledby={titleId}>
        <form method="dialog">
          <h2 id={titleId}>{title}</h2>
          {children}
        </form>
      </dialog>
    </>
  )
}
