// The JSON of `epq list MODEL` and `epq solve`, as far as the page reads it.

export interface Quantity {
  readonly name: string;
  readonly description: string | null;
}

export interface Parameter extends Quantity {
  readonly default: number | null;
  readonly integer?: boolean;
}

export interface Description {
  readonly model: string;
  readonly description: string | null;
  readonly sense: string;
  readonly objective: string;
  readonly sets?: Quantity[];
  readonly parameters: Parameter[];
  readonly assumptions: string[];
  readonly decisions: (Quantity & { integer: boolean })[];
  readonly outputs: Quantity[];
}

export type Value = number | boolean | null;

export interface Solution {
  readonly status: string;
  readonly reason?: string;
  readonly stoppedAtLimit?: boolean;
  readonly objective: number | null;
  readonly decisions: Record<string, Value>;
  readonly outputs: Record<string, Value>;
  readonly active: string[];
  readonly certificate?: {
    readonly proved: boolean;
    readonly bound: number | null;
    readonly box: Record<string, [number | null, number | null]>;
    readonly reason: string | null;
    readonly notes: string[];
    readonly improved: boolean;
  } | null;
}

// The types of ImperfectEpq.Editing, as Exports/EditingJson.cs writes them.

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface QuickFix {
  readonly title: string;
  readonly edits: (Span & { insert: string })[];
}

export interface Annotation extends Span {
  readonly level: "Error" | "Warning" | "Information";
  readonly code: string;
  readonly message: string;
  /** Null for an error. */
  readonly label: string | null;
  readonly evidence: [name: string, text: string][];
  readonly fixes: QuickFix[];
}

export interface ModelSymbol extends Span {
  readonly name: string;
  readonly kind: string;
  readonly statement: string | null;
  readonly description: string | null;
  readonly derived: string | null;
}
