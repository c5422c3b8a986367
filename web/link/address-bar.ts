/** This page's whole address, with another hash. */
export function linkTo(hash: string): string {
  return location.href.replace(/#.*/, '') + (hash && `#${hash}`);
}
