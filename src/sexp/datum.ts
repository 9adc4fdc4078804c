/** What the reader makes. `Extra` is whatever further kinds of datum a dialect adds. */

export interface Position {
  readonly file: string;
  /** Both count from 1; a column is one character. */
  readonly line: number;
  readonly column: number;
}

export interface SymbolDatum {
  readonly kind: 'symbol';
  readonly name: string;
  readonly at: Position;
}

export interface NumberDatum {
  readonly kind: 'number';
  readonly value: number;
  readonly at: Position;
}

export interface StringDatum {
  readonly kind: 'string';
  readonly value: string;
  readonly at: Position;
}

interface ListDatum<Extra = never> {
  readonly kind: 'list';
  readonly items: readonly Datum<Extra>[];
  readonly at: Position;
}

export type Datum<Extra = never> =
  SymbolDatum | NumberDatum | StringDatum | ListDatum<Extra> | Extra;
