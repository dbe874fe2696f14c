// Sentences about work that broke off. `cause` is the message of whatever was thrown.

/** How browsers, WebAssembly and HiGHS report that memory could not be had. */
const OUT_OF_MEMORY =
  /out of memory|allocation failed|could not allocate|cannot enlarge memory|bad_alloc|memoryLimit|\bOOM\b/i;

const aside = (cause: string): string => `(${cause.replace(/\.$/, "")})`;

export function restartNotice(cause: string): string {
  const why = OUT_OF_MEMORY.test(cause) ? "for lack of memory" : aside(cause);
  return `The solver stopped ${why}, and a new one takes over. Your file and settings are kept.`;
}

export const failureNotice = (cause: string): string =>
  OUT_OF_MEMORY.test(cause)
    ? "This could not be computed, because the browser ran out of memory. Close other tabs, or use fewer customers, groups or prices."
    : `This could not be computed ${aside(cause)}. Try again. If it fails again, change a setting slightly, or reload the page.`;
