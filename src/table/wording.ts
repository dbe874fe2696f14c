const numerals = new Intl.NumberFormat("en");

export function counted(count: number, noun: string): string {
  return `${numerals.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Text from the file, made short and printable for a message. */
export function quoted(text: string): string {
  const printable = text
    .trim()
    .slice(0, 61)
    .replace(/\p{Cc}+/gu, " ");
  return `"${printable.length > 60 ? `${printable.slice(0, 59)}…` : printable}"`;
}

export function listed(names: string[], most = 60): string {
  const shown = names.slice(0, most).map(quoted).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
