import { Icon, type IconName } from './Icon'

interface Props {
  label: string
  icon: IconName
  /** Shown in the tooltip. */
  hint?: string
  disabled?: boolean
  onClick: () => void
}

/** Shrinks to its icon in a narrow window. When disabled it can keep the keyboard's focus. */
export const Button = ({ label, icon, hint, disabled, onClick }: Props) => (
  <button
    aria-label={label}
    aria-disabled={disabled}
    title={hint ? `${label} (${hint})` : label}
    onClick={disabled ? undefined : () => onClick()}
  >
    <Icon name={icon} />
    <span className="label">{label}</span>
  </button>
)
