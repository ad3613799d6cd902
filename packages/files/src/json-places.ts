const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],\n]/g;

type Step = string | number;

/** Calls `visit` for each key and list item of valid JSON. `repeated` says that its object had the key already. */
export function visitJson(json: string, visit: (path: readonly Step[], line: number, repeated: boolean) => void): void {
  const path: Step[] = [];
  /** For each open object its keys, and for each open list nothing. */
  const open: (Set<string> | undefined)[] = [];
  let line = 1;
  let startsMember = false;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === '\n') {
      line++;
      continue;
    }
    if (token === '}' || token === ']') {
      open.pop();
      path.pop();
    } else if (startsMember) {
      const keys = open.at(-1);
      const key = keys && (token.includes('\\') ? (JSON.parse(token) as string) : token.slice(1, -1));
      path[path.length - 1] = key ?? Number(path.at(-1)) + 1;
      visit(path, line, key !== undefined && keys?.size === keys?.add(key).size);
    }
    startsMember = token === '{' || token === '[' || token === ',';
    if (token === '{' || token === '[') {
      open.push(token === '{' ? new Set() : undefined);
      path.push(-1);
    }
  }
}
