import type { LucideIcon } from 'lucide-preact';

interface ButtonProps {
  label: string;
  onClick: () => void;
  icon?: LucideIcon;
  /** `icon` shows the icon alone, and `quiet` does so where the screen is narrow. */
  look?: 'plain' | 'primary' | 'quiet' | 'icon';
  pressed?: boolean;
  disabled?: boolean;
  shortcut?: string;
}

export function Button({
  label,
  onClick,
  icon: Icon,
  look = 'plain',
  pressed,
  disabled,
  shortcut,
}: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${look}`}
      aria-label={label}
      aria-pressed={pressed}
      title={shortcut ? `${label} (${shortcut})` : look === 'icon' ? label : undefined}
      disabled={disabled}
      onClick={() => onClick()}
    >
      {Icon && <Icon size={18} aria-hidden />}
      {look !== 'icon' && <span>{label}</span>}
    </button>
  );
}
