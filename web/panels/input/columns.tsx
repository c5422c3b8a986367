import { Columns3, X } from 'lucide-preact';
import { useEffect, useState } from 'preact/hooks';

import type { TablePreview } from '../../../shared/io/open.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { chooseColumns } from '../../state/open.ts';
import { type ColumnChoice, update } from '../../state/state.ts';

const ROLES = {
  x: 'X',
  y: 'Y',
  z: 'Z',
  nx: 'Normal X',
  ny: 'Normal Y',
  nz: 'Normal Z',
  red: 'Red',
  green: 'Green',
  blue: 'Blue',
  '-': 'Skip',
};

/** The name that a column has when it is kept as a field. A comma would split the list of roles. */
function fieldName({ names, roles }: TablePreview, column: number): string {
  const usable = (name: string | undefined) => name && !Object.hasOwn(ROLES, name.toLowerCase());
  const name = [roles.at(column), names.at(column)].find(usable) ?? `column ${column + 1}`;
  return name.replaceAll(',', ' ');
}

/** Enough to tell what a column holds. */
const SHOWN_ROWS = 3;

/** How the table was read, and the way to change that. */
export function ColumnsSummary({ table }: { table: TablePreview }) {
  return (
    <div class="columns-summary">
      <Button icon={Columns3} label="Columns" onClick={chooseColumns} />
      <span class="hint">
        {table.roles.map((role) => (role === '-' ? 'skipped' : role)).join(', ')}
      </span>
    </div>
  );
}

/** Each of the table's columns gets a row, so that none is out of sight on a narrow screen. */
export function ColumnsPicker({ table, assign }: ColumnChoice) {
  const [roles, setRoles] = useState(table.roles);
  useEffect(() => setRoles(table.roles), [table]);
  return (
    <section class="card column-picker" aria-label="What the columns hold">
      <header>
        <h2>What the columns hold</h2>
        <Button look="icon" icon={X} label="Close" onClick={() => update({ columns: undefined })} />
      </header>
      <div class="table">
        {roles.map((role, column) => (
          <div key={column}>
            <strong>{table.names.at(column) ?? column + 1}</strong>
            <span>
              {table.rows
                .slice(0, SHOWN_ROWS)
                .map((cells) => cells[column])
                .join(' · ')}
            </span>
            <Select<string>
              label={`Column ${column + 1}`}
              labels={{ ...ROLES, [fieldName(table, column)]: 'Field' }}
              value={Object.hasOwn(ROLES, role) ? role : fieldName(table, column)}
              onChange={(chosen) => setRoles(roles.with(column, chosen))}
            />
          </div>
        ))}
      </div>
      <Button look="primary" label="Read with these columns" onClick={() => assign(roles.join())} />
    </section>
  );
}
