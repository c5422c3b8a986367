import { InputError } from '../../shared/engine/failure.ts';

const INSTEAD = 'Download the file, and drop it on this page.';

function parseAddress(address: string): URL {
  const url = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new InputError(`The link's scan is not at a web address: "${address}".`);
  }
  if (url.protocol === 'http:' && location.protocol === 'https:') {
    throw new InputError(
      `This page is secure, so the browser will not fetch from http://${url.host}. ${INSTEAD}`,
    );
  }
  return url;
}

/** A browser gives one error for both causes, but a request that reads nothing tells them apart. */
async function whyUnreachable(url: URL, signal: AbortSignal): Promise<string> {
  if (!navigator.onLine) return `The scan is at ${url.host}, and this device is offline.`;
  try {
    await fetch(url, { method: 'HEAD', mode: 'no-cors', credentials: 'omit', signal });
    return `${url.host} does not let other sites read its files (CORS). ${INSTEAD}`;
  } catch {
    return `${url.host} cannot be reached, or does not let other sites read its files (CORS). ${INSTEAD}`;
  }
}

/** Throws InputError, which names the cause. */
export async function fetchScan(address: string, signal: AbortSignal): Promise<File> {
  const url = parseAddress(address);
  try {
    const response = await fetch(url, {
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
      signal,
    });
    if (!response.ok) {
      const answer = `${response.status} ${response.statusText}`.trim();
      throw new InputError(
        `${url.host} answered ${answer} for ${url.pathname}. Check the link's address.`,
      );
    }
    const name = url.pathname.split('/').at(-1) ?? '';
    return new File([await response.blob()], name.replaceAll('%20', ' ') || url.host);
  } catch (thrown) {
    if (thrown instanceof InputError || signal.aborted) throw thrown;
    throw new InputError(await whyUnreachable(url, signal));
  }
}
