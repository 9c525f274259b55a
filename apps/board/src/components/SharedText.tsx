import diff from 'fast-diff'
import { useLayoutEffect, useRef, type ComponentProps } from 'react'
import type { Readable } from 'varve'
import { canEdit } from '../state/address'

interface Props extends Omit<ComponentProps<'textarea'>, 'value' | 'onChange' | 'ref'> {
  text: Readable<string | undefined>
  onEdit(text: string): void
}

/** Changes only the stretches that differ. Setting `value` would throw the caret to the end. */
function patch(field: HTMLTextAreaElement, text: string) {
  let offset = 0
  // A textarea turns every line break into \n, which would put the offsets out.
  for (const [change, part] of diff(field.value, text.replace(/\r\n?/g, '\n'))) {
    if (change === diff.DELETE) field.setRangeText('', offset, offset + part.length)
    else {
      if (change === diff.INSERT) field.setRangeText(part, offset, offset)
      offset += part.length
    }
  }
}

/** A text field in which the caret keeps its place while others type. */
export function SharedText({ text, onEdit, ...rest }: Props) {
  const field = useRef<HTMLTextAreaElement>(null)
  // Not through a render: a key pressed before that would write the old text over the new.
  useLayoutEffect(() => {
    const show = () => patch(field.current!, text.get() ?? '')
    show()
    return text.subscribe(show)
  }, [text])
  return (
    <textarea
      {...rest}
      ref={field}
      readOnly={!canEdit}
      onInput={(event) => onEdit(event.currentTarget.value)}
    />
  )
}
