const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u30FC\uFF01-\uFF60]/gu;
const unseen = /[\p{Mn}\p{Me}\p{Cf}]/gu;

/** How many columns of a terminal a text takes. */
export function columnsOf(text: string): number {
  return [...text.replace(unseen, "").replace(wide, "..")].length;
}

/** The text, cut to so many columns with an ellipsis. */
export function shorten(text: string, columns: number): string {
  if (columnsOf(text) <= columns) return text;
  let kept = "";
  for (const character of text) {
    if (columnsOf(kept + character) >= columns) break;
    kept += character;
  }
  return `${kept}…`;
}

/** Lines of at most so many columns, but for a word that is longer. */
export function wrap(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && columnsOf(joined) <= columns) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
