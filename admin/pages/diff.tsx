import type { VNode } from 'preact';
import { targetInWords } from '../words.ts';
import { Time } from './parts.tsx';
import { useSite } from './site.ts';

function Value({ field, text }: { field: string; text: string }): VNode {
  const { router } = useSite();
  const time = field === 'startsAt' || field === 'endsAt' ? new Date(text).toJSON() : null;
  return time ? <Time at={time} /> : <>{field === 'redirect' ? targetInWords(router, text) : text}</>;
}

/** The fields in which two versions of a route differ. */
export function Diff({ left, right, titles }: { left: object; right: object; titles: [string, string] }): VNode {
  const show = (value: unknown): string =>
    typeof value === 'string' ? value : value == null || JSON.stringify(value) === '{}' ? '' : JSON.stringify(value);
  const [a, b] = [new Map(Object.entries(left)), new Map(Object.entries(right))];
  const fields = [...new Set([...a.keys(), ...b.keys()])].filter(
    (field) => field !== 'version' && show(a.get(field)) !== show(b.get(field)),
  );
  return (
    <table class="diff">
      <thead>
        <tr>
          <th scope="col">Field</th>
          <th scope="col">{titles[0]}</th>
          <th scope="col">{titles[1]}</th>
        </tr>
      </thead>
      <tbody>
        {fields.map((field) => (
          <tr>
            <th scope="row">{field}</th>
            <td>
              {show(a.get(field)) ? (
                <del>
                  <Value field={field} text={show(a.get(field))} />
                </del>
              ) : (
                '—'
              )}
            </td>
            <td>
              {show(b.get(field)) ? (
                <ins>
                  <Value field={field} text={show(b.get(field))} />
                </ins>
              ) : (
                '—'
              )}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
