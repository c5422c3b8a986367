import { useEffect, useState } from 'preact/hooks';

import type { TablePreview } from '../../../shared/io/open.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';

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

interface Props {
  table: TablePreview;
  assign: (columns: string) => void;
}

/** The start of a text table, with a choice of what each column holds. */
export function Columns({ table, assign }: Props) {
  const [roles, setRoles] = useState(table.roles);
  useEffect(() => setRoles(table.roles), [table]);
  return (
    <>
      <div class="table" tabIndex={0} role="group" aria-label="The first rows">
        <table>
          <thead>
            <tr>
              {roles.map((role, column) => (
                <th key={column}>
                  <div>{table.names[column]}</div>
                  <Select<string>
                    label={`Column ${column + 1}`}
                    labels={{ ...ROLES, [fieldName(table, column)]: 'Field' }}
                    value={Object.hasOwn(ROLES, role) ? role : fieldName(table, column)}
                    onChange={(chosen) => setRoles(roles.with(column, chosen))}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Button
        label="Read with these columns"
        disabled={roles.join() === table.roles.join()}
        onClick={() => assign(roles.join())}
      />
    </>
  );
}
