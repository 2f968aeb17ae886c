import type { VNode } from 'preact';
import type { MendReport } from '../../operations/dead-links.ts';
import { plural, readable } from '../../words.ts';
import { Message, Notice, Some } from '../parts.tsx';

export function Mended({ added, refused }: MendReport): VNode {
  return (
    <>
      {added.length > 0 && <Notice tone="good">{plural(added.length, 'redirect')} added, and live.</Notice>}
      {refused.length > 0 && (
        <Notice tone="bad">
          <p>
            <strong>Not redirected:</strong>
          </p>
          <Some
            items={refused}
            show={({ from, message }) => (
              <>
                <span class="path">{readable(from)}</span>: <Message text={message} />
              </>
            )}
          />
        </Notice>
      )}
    </>
  );
}
