import type { Value } from "../toolchain/results";

/** A value with as many digits as the tool shows. The element carries all of them. */
export function Shown({ value, digits = 7, isWhole }: { value: Value | undefined; digits?: number; isWhole?: boolean }) {
  if (typeof value !== "number") return <span>{typeof value === "boolean" ? String(value) : "no value"}</span>;
  const size = Math.abs(value);
  const text = isWhole || value === 0 || (size >= 10 ** (digits - 1) && size < 1e15) ? value.toFixed(0) : value.toPrecision(digits);
  return (
    <data value={value} title={String(value)}>
      {text.replace(/^-/, "−")}
    </data>
  );
}

/** The family and the members of a name such as `x[bolt,2]`. A plain name has no members. */
export function partsOf(name: string): [family: string, members?: string] {
  const bracket = name.indexOf("[");
  return bracket < 0 ? [name] : [name.slice(0, bracket), name.slice(bracket + 1, -1)];
}

export const isSingle = ({ name }: { name: string }) => partsOf(name)[1] === undefined;

export const count = (number: number, noun: string) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
