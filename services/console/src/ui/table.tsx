import type { ComponentChildren } from 'preact';

export interface Column<T> {
  title: string;
  cell: (row: T) => ComponentChildren;
  number?: boolean;
  /** Left out on a phone. */
  wide?: boolean;
  /** It holds buttons, and its title is only read aloud. */
  action?: boolean;
  /** Makes its title a link that sorts by it. `order` is set while the rows are. */
  sort?: { href: string; order: 'ascending' | 'descending' | undefined };
}

interface TableProps<T> {
  label: string;
  columns: readonly Column<T>[];
  rows: readonly T[];
  /** How far a row is indented under the one it is part of. */
  level?: (row: T) => number;
  /** A footer row, with its value under the last column. */
  total?: readonly [label: string, value: string];
}

const FLAGS = ['number', 'wide', 'action'] as const;
const ARROWS = { ascending: ' ↑', descending: ' ↓' };

export function Table<T>({ label, columns, rows, level, total }: TableProps<T>) {
  const classes = columns.map((column) => FLAGS.filter((flag) => column[flag]).join(' '));
  return (
    <div class="scroll" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ title, action, sort }, index) => (
              <th scope="col" class={classes[index]} aria-sort={sort?.order}>
                {sort ? (
                  <a href={sort.href}>
                    {title}
                    <span aria-hidden="true">{sort.order && ARROWS[sort.order]}</span>
                  </a>
                ) : (
                  <span class={action ? 'unseen' : undefined}>{title}</span>
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr class={level && `level-${level(row)}`}>
              {columns.map(({ cell }, index) => (
                <td class={classes[index]}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
        {total && (
          <tfoot>
            <tr>
              <th scope="row">{total[0]}</th>
              {classes.slice(1, -1).map((name) => (
                <td class={name} />
              ))}
              <td class="number">{total[1]}</td>
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}
