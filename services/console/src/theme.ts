import { useEffect, useState } from 'preact/hooks';

export type Theme = 'light' | 'dark';

const KEY = 'meterline.theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const changes = new EventTarget();

function currentTheme(): Theme {
  const chosen = localStorage.getItem(KEY);
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return system.matches ? 'dark' : 'light';
}

function applyTheme(): void {
  document.documentElement.dataset.theme = currentTheme();
  changes.dispatchEvent(new Event('change'));
}

export function startTheme(): void {
  system.addEventListener('change', applyTheme);
  applyTheme();
}

/** Choosing the system's own theme goes back to following it. */
export function chooseTheme(theme: Theme): void {
  if ((theme === 'dark') === system.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, theme);
  applyTheme();
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(currentTheme);
  useEffect(() => {
    const update = () => setTheme(currentTheme());
    changes.addEventListener('change', update);
    return () => changes.removeEventListener('change', update);
  }, []);
  return theme;
}
