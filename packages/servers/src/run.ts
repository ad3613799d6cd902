import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

/** The path of an executable on PATH. */
export function which(name: string): string | undefined {
  const dirs = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return dirs.map((dir) => join(dir, name)).find(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function requireTool(name: string, advice: string): string {
  const path = which(name);
  if (path === undefined) throw new Error(`${name} is not on PATH. ${advice}`);
  return path;
}

export function lastLines(text: string): string {
  return text.trimEnd().split('\n').slice(-25).join('\n');
}

/** Runs a program to its end and gives what it printed. An error leaves out the arguments, which may be secret. */
export function run(command: string, args: string[], cwd?: string): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, maxBuffer: 64 * 1024 * 1024 }, (error, stdout, stderr) => {
      const output = stdout + stderr;
      if (error)
        reject(new Error(`${basename(command)} failed (${error.code ?? error.signal}):\n${lastLines(output)}`));
      else resolve(output);
    });
  });
}
