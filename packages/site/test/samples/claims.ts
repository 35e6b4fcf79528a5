/** A comment that follows a `console.log` and starts with numbers claims that they are what it prints. */
const number = String.raw`-?\d+(?:\.\d+)?(?:e[-+]?\d+)?`;
const claim = new RegExp(String.raw`console\.log\(.*; // \[?((?:${number}(?:\.\.\.)?(?:[ ,\]]+|[:;.]|$))+)`);

/** Whether `value` rounds to the digits of `claimed`, or starts with them if they end in an ellipsis. */
function agrees(claimed: string, value: number): boolean {
  const [digits, exponent = "0"] = claimed.replace("...", "").split("e");
  const lastPlace = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const gap = Math.abs(value - Number(`${digits}e${exponent}`));
  return gap <= lastPlace * (claimed.endsWith("...") ? 1 : 0.5);
}

/** The claims that a run does not bear out. `printed` is by line; a line that did not run claims nothing. */
export function falseClaims(code: string, printed: Readonly<Record<number, string>>): string[] {
  return code.split(/\r?\n/).flatMap((line, index) => {
    const [comment, output] = [claim.exec(line)?.[1], printed[index + 1]];
    if (comment === undefined || output === undefined) return [];
    const claimed = comment.match(new RegExp(String.raw`${number}(\.\.\.)?`, "g")) ?? [];
    const values = (output.match(new RegExp(String.raw`(?<![\w.^])${number}`, "g")) ?? []).map(Number);
    const isTrue = claimed.every((text, k) => agrees(text, values[k]));
    return isTrue ? [] : `Line ${index + 1} claims ${claimed.join(" ")}, but prints ${output.trim()}`;
  });
}
