import { History, X } from 'lucide-preact';

import { counted } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { reloadedWork, showFailure } from '../../work/history.ts';
import { deletedPoints, type Work } from '../../work/record.ts';
import { forget, recall, recentWorks, resume } from '../../work/shelf.ts';

/** The others are folded away. */
const MOST_SHOWN = 3;

/** What tells two pieces of work on one scan apart. */
function summaryOf(work: Work): string {
  const deleted = deletedPoints(work);
  const time = new Date(work.time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  return deleted > 0 ? `${time}, ${counted(deleted, 'point')} deleted` : time;
}

function WorkList({ works }: { works: Work[] }) {
  return (
    <ul>
      {works.map((work) => (
        <li key={work.id}>
          <Button
            icon={History}
            label={`Continue with ${work.name}`}
            onClick={() => void recall(work.id).then(resume).catch(showFailure)}
          />
          <span class="hint">{summaryOf(work)}</span>
          <Button
            look="icon"
            icon={X}
            label={`Forget ${work.name}`}
            onClick={() => forget(work.id)}
          />
        </li>
      ))}
    </ul>
  );
}

/** This tab's own comes first. */
export function RecentWorks() {
  const isOwn = ({ id }: Work) => Number(id === reloadedWork);
  const works = recentWorks.value.toSorted((a, b) => isOwn(b) - isOwn(a));
  if (works.length === 0) return null;
  return (
    <section class="recent-works" aria-label="Your work">
      <WorkList works={works.slice(0, MOST_SHOWN)} />
      {works.length > MOST_SHOWN && (
        <details>
          <summary>{works.length - MOST_SHOWN} more</summary>
          <WorkList works={works.slice(MOST_SHOWN)} />
        </details>
      )}
    </section>
  );
}
