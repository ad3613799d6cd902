// The page's whole state is in the URL's fragment, so that every view can be linked to, behind any proxy prefix.
import { useEffect, useState } from 'preact/hooks';

export type Query = Record<string, string | number | undefined>;

export interface Route {
  path: string[];
  query: Record<string, string | undefined>;
}

export function address(path: readonly (string | number)[], query: Query = {}): string {
  const given = Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return `${path.map(encodeURIComponent).join('/')}${given.length ? `?${new URLSearchParams(given)}` : ''}`;
}

export const href = (path: readonly (string | number)[], query?: Query) => `#/${address(path, query)}`;

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function currentRoute(): Route {
  const [path = '', ...search] = location.hash.slice(1).split('?');
  const query = Object.fromEntries(new URLSearchParams(search.join('?')));
  return { path: path.split('/').filter(Boolean).map(decode), query };
}

/** This page, with some of its query changed. */
export function here(changes: Query): string {
  const { path, query } = currentRoute();
  return href(path, { ...query, ...changes });
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return route;
}
