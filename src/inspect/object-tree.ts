/** A word and all that it leads to, as a tree that grows only where it is looked at. */

import { atomText, isPointer, pointsInside, tagName } from './atoms.js';
import { namedSlots, structureName } from './fields.js';
import { FreeCells } from './free-cells.js';
import type { MachineView, Word } from './machine-view.js';
import { slotName } from './objects.js';

/** Of a longer list, the rest is a last child. Of a longer object, it is left out. */
const MOST_CHILDREN = 1000;

/** How a node with children is written. */
interface Brackets {
  readonly open: string;
  readonly close: string;
}

interface Origin {
  readonly parent: TreeNode;
  readonly index: number;
  /** The address of the word in main memory. */
  readonly address: number;
  /** What comes before it: the name of its slot, or a dot. */
  readonly label?: string;
  readonly closesCycle?: boolean;
}

export class ObjectTree {
  readonly root: TreeNode;
  private freeCells: FreeCells | undefined;

  constructor(
    readonly view: MachineView,
    word: Word,
    /** Whether a structure is shown as Lisp prints it, and not word by word. */
    readonly namesSlots: boolean = false,
  ) {
    this.root = new TreeNode(this, word);
  }

  /** The node that these indices lead to, or the last on the way that exists. */
  follow(path: readonly number[]): TreeNode {
    let node = this.root;
    for (const index of path) {
      if (!node.children[index]) break;
      node = node.children[index];
    }
    return node;
  }

  isFree(word: Word): boolean {
    const { view } = this;
    if (!this.isCell(word)) return tagName(view, view.type(word.data)) === 'free';
    if (!view.layout.has('variable.cells-start')) return false;
    this.freeCells ??= new FreeCells(view);
    return this.freeCells.has(word.data);
  }

  isCell(word: Word): boolean {
    return ['cons', 'values'].includes(tagName(this.view, word.type));
  }
}

export class TreeNode {
  /** All that there is to say of a word that is not to be followed. */
  private readonly deadEnd: string | undefined;
  private known: TreeNode[] | undefined;

  constructor(
    private readonly tree: ObjectTree,
    readonly word: Word,
    readonly origin?: Origin,
  ) {
    this.deadEnd = this.findDeadEnd();
  }

  /** How it is written when its children are not. */
  get atom(): string {
    return this.deadEnd ?? atomText(this.tree.view, this.word);
  }

  /** Whether it is data to be shown whole, rather than an object that is opened only on request. */
  get isContainer(): boolean {
    const isVector = ['vector', 'structure'].includes(this.type);
    return this.deadEnd === undefined && (isVector || this.tree.isCell(this.word));
  }

  get brackets(): Brackets {
    if (this.type === 'cons') return { open: '(', close: ')' };
    if (this.type === 'vector') return { open: '#(', close: ')' };
    if (this.structureName) return { open: `#S(${this.structureName} `, close: ')' };
    return { open: `#<${this.type} `, close: '>' };
  }

  /** Whether there is more in it than its children. */
  get isCutShort(): boolean {
    return this.children.length >= MOST_CHILDREN;
  }

  get children(): TreeNode[] {
    const isList = this.tree.isCell(this.word);
    if (this.deadEnd !== undefined) return [];
    this.known ??= isList ? this.elements() : this.slots();
    return this.known;
  }

  get path(): number[] {
    const path: number[] = [];
    for (let { origin } = this as TreeNode; origin; { origin } = origin.parent)
      path.push(origin.index);
    return path.reverse();
  }

  private get type(): string {
    return tagName(this.tree.view, this.word.type);
  }

  private get structureName(): string | undefined {
    const { view, namesSlots } = this.tree;
    return namesSlots ? structureName(view, this.word) : undefined;
  }

  private findDeadEnd(): string | undefined {
    const { tree, word } = this;
    if (!isPointer(tree.view, word) || !pointsInside(tree.view, word)) {
      return atomText(tree.view, word);
    }
    if (tree.isFree(word)) return `#<freed ${this.type}@${word.data}>`;
    let isCycle = this.origin?.closesCycle ?? false;
    for (let above = this.origin?.parent; above && !isCycle; above = above.origin?.parent) {
      isCycle = above.word.data === word.data && above.isContainer;
    }
    return isCycle ? `#<cycle to ${this.type}@${word.data}>` : undefined;
  }

  private child(index: number, address: number, more: Partial<Origin> = {}): TreeNode {
    const origin = { parent: this, index, address, ...more };
    return new TreeNode(this.tree, this.tree.view.word(address), origin);
  }

  private elements(): TreeNode[] {
    const { tree } = this;
    const { view } = tree;
    const elements: TreeNode[] = [];
    const seen = new Set<number>();
    for (let cell = this.word.data; ; ) {
      seen.add(cell);
      elements.push(this.child(elements.length, cell));
      const rest = view.word(cell + 1);
      if (view.is(rest, 'nil')) return elements;
      const isList = view.is(rest, 'cons') && pointsInside(view, rest) && !tree.isFree(rest);
      const closesCycle = isList && seen.has(rest.data);
      if (!isList || closesCycle || elements.length === MOST_CHILDREN) {
        return [...elements, this.child(elements.length, cell + 1, { label: '.', closesCycle })];
      }
      cell = rest.data;
    }
  }

  /** Without the padding of a vector, or the byte code of a function. */
  private slotsEnd(): number {
    const { view } = this.tree;
    const { data } = this.word;
    const counter = { vector: 'vector.length', code: 'code.literals' }[this.type];
    if (!counter) return view.data(data);
    return view.layout.constant(`${this.type}.words`) + view.slotData(data, counter);
  }

  /** Of an object with pointers in it. A vector's length and adjoint are not among them. */
  private slots(): TreeNode[] {
    const { view } = this.tree;
    const { layout } = view;
    const { data, type } = this.word;
    if (!layout.has('first-traced-type') || type < layout.constant('first-traced-type')) return [];
    if (this.structureName) {
      const slots = namedSlots(view, this.word);
      return slots.map(({ name, address }, at) => this.child(at, address, { label: `:${name}` }));
    }
    const isVector = this.type === 'vector';
    const first = layout.constant(isVector ? 'vector.words' : 'object.words');
    const count = this.slotsEnd() - first;
    return Array.from({ length: Math.min(count, MOST_CHILDREN) }, (_, index) => {
      const name = slotName(view, this.word, first + index);
      const label = isVector || name.startsWith('word ') ? undefined : `${name}:`;
      return this.child(index, data + first + index, { label });
    });
  }
}
