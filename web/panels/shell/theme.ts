import { effect, signal } from '@preact/signals';

const KEY = 'alphasolid theme';
const system = matchMedia('(prefers-color-scheme: dark)');

/** An embedding page may forbid storage. The choice then lasts for this visit. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

const isDark = () => (storage()?.getItem(KEY) ?? (system.matches ? 'dark' : 'light')) === 'dark';

export const dark = signal(isDark());

system.addEventListener('change', () => (dark.value = isDark()));
effect(() => {
  document.documentElement.style.colorScheme = dark.value ? 'dark' : 'light';
});

/** Going back to the system's theme follows the system again. */
export function switchTheme(): void {
  dark.value = !dark.value;
  if (dark.value === system.matches) storage()?.removeItem(KEY);
  else storage()?.setItem(KEY, dark.value ? 'dark' : 'light');
}
