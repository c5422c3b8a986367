import { download } from '../state/save.ts';
import { update } from '../state/state.ts';
import { OFFLINE_COPY } from './names.ts';

const UNREACHABLE = 'The one-file app could not be fetched. Go online, and try again.';

/** A link's own download goes past the service worker, and so fails offline. A fetch does not. */
export function saveOfflineCopy(click: Event): void {
  click.preventDefault();
  fetch(OFFLINE_COPY)
    .then(async (response) => {
      if (!response.ok) throw new Error(response.statusText);
      download(await response.blob(), OFFLINE_COPY);
    })
    .catch(() => update({ message: { tone: 'error', text: UNREACHABLE } }));
}
