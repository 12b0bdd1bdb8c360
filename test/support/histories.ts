/** All the text in a history, with its payloads decoded. */
export function historyText(value) {
  if (ArrayBuffer.isView(value)) return Buffer.from(value).toString();
  if (typeof value === 'object' && value !== null) return Object.values(value).map(historyText).join(' ');
  return String(value);
}
