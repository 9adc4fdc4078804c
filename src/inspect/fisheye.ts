/**
 * Abbreviates a tree around a focus, after Koike, "Applying Distortion-Oriented Technique to Lisp
 * Printer". The focus has a weight of 1, and each node shares its weight among its neighbours. We
 * take the heaviest nodes up to a budget instead of setting a threshold, and let the weights of
 * siblings fall with their distance, so that part of a long list can be shown.
 */

import type { MachineView, Word } from './machine-view.js';
import { ObjectTree, type TreeNode } from './object-tree.js';

/** More hidden siblings in a row than this are written as one ellipsis. */
const LONGEST_HIDDEN_RUN = 3;
const MOST_ANCESTORS = 8;
const ANCESTOR_SHARE = 0.4;
const SIBLING_DECAY = 0.97;
const BRIEF_BUDGET = 24;

export interface Piece {
  readonly text: string;
  readonly role: 'plain' | 'focus' | 'hidden' | 'label';
}

/** Text that stays together, or a group of such items between brackets. */
export type Item =
  | { readonly pieces: readonly Piece[] }
  | { readonly open: readonly Piece[]; readonly items: readonly Item[]; readonly close: Piece };

interface Candidate {
  readonly node: TreeNode;
  readonly weight: number;
}

class Fisheye {
  readonly top: TreeNode;
  private readonly shown = new Set<TreeNode>();
  /** The ancestors of the focus, and a root that is in focus, are opened whatever they are. */
  private readonly spine = new Set<TreeNode>();
  private readonly candidates: Candidate[] = [];

  constructor(
    private readonly focus: TreeNode,
    budget: number,
    opensFocus: boolean,
  ) {
    if (opensFocus) this.spine.add(focus);
    this.show(focus, 1);
    let [node, weight] = [focus, 1];
    while (node.origin && this.spine.size <= MOST_ANCESTORS) {
      const { parent, index } = node.origin;
      weight *= ANCESTOR_SHARE;
      this.spine.add(parent);
      this.shown.add(parent);
      this.offerChildren(parent, weight, index);
      node = parent;
    }
    this.top = node;
    while (this.shown.size < budget && this.candidates.length > 0) {
      const next = this.takeHeaviest();
      if (!this.shown.has(next.node)) this.show(next.node, next.weight);
    }
  }

  item(node: TreeNode, isInFocus = false): Item {
    const role = isInFocus || node === this.focus ? 'focus' : 'plain';
    const label = node === this.top ? undefined : node.origin?.label;
    const before: Piece[] = label ? [{ text: `${label} `, role: 'label' }] : [];
    const isOpen = this.opens(node) && (node.isContainer || node.children.length > 0);
    if (!isOpen) return { pieces: [...before, { text: node.atom, role }] };
    const { open, close } = node.brackets;
    const items = this.childItems(node, role === 'focus');
    return { open: [...before, { text: open, role }], items, close: { text: close, role } };
  }

  private opens(node: TreeNode): boolean {
    return node.isContainer || this.spine.has(node);
  }

  private show(node: TreeNode, weight: number): void {
    this.shown.add(node);
    if (this.opens(node)) this.offerChildren(node, weight, 0);
  }

  /** The head of a list is a landmark, however far it is from the centre. */
  private offerChildren({ children }: TreeNode, weight: number, centre: number): void {
    children.forEach((node, index) => {
      const distance = index === 0 ? 0 : Math.abs(index - centre);
      const share = SIBLING_DECAY ** distance / Math.min(children.length, 1 / (1 - SIBLING_DECAY));
      this.candidates.push({ node, weight: weight * share });
    });
  }

  private takeHeaviest(): Candidate {
    const { candidates } = this;
    let best = 0;
    for (let index = 1; index < candidates.length; index++) {
      if (candidates[index].weight > candidates[best].weight) best = index;
    }
    return candidates.splice(best, 1)[0];
  }

  private childItems(node: TreeNode, isInFocus: boolean): Item[] {
    const items: Item[] = [];
    let hidden: TreeNode[] = [];
    const endRun = (more = ''): void => {
      const each = hidden.map((child) => (child.isContainer ? '%' : '?'));
      const marks = hidden.length > LONGEST_HIDDEN_RUN ? [`…${hidden.length}${more}`] : each;
      items.push(...marks.map((text): Item => ({ pieces: [{ text, role: 'hidden' }] })));
      hidden = [];
    };
    for (const child of node.children) {
      if (this.shown.has(child)) {
        endRun();
        items.push(this.item(child, isInFocus));
      } else hidden.push(child);
    }
    endRun(node.isCutShort ? '+' : '');
    return items;
  }
}

function flat(item: Item): Piece[] {
  if ('pieces' in item) return [...item.pieces];
  const inside = item.items.flatMap((each, index) =>
    index === 0 ? flat(each) : [spaceIn(item.close), ...flat(each)],
  );
  return [...item.open, ...inside, item.close];
}

function spaceIn({ role }: Piece): Piece {
  return { text: ' ', role };
}

function widthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, piece) => sum + piece.text.length, 0);
}

/** Fills lines with items. A group that does not fit starts a line, and indents its own. */
function layOut(item: Item, lines: Piece[][], width: number): void {
  const last = (): Piece[] => lines[lines.length - 1];
  const whole = flat(item);
  if ('pieces' in item || widthOf(last()) + widthOf(whole) <= width) {
    last().push(...whole);
    return;
  }
  const indent = Math.min(widthOf(last()) + 1, width >> 1);
  last().push(...item.open);
  let wasBroken = false;
  item.items.forEach((each, index) => {
    const fits = widthOf(last()) + 1 + widthOf(flat(each)) < width;
    if (index > 0 && fits && !wasBroken) last().push(spaceIn(item.close));
    else if (index > 0) lines.push([{ text: ' '.repeat(indent), role: 'plain' }]);
    const before = lines.length;
    layOut(each, lines, width);
    wasBroken = lines.length > before;
  });
  last().push(item.close);
}

/** Lines that show about `budget` nodes. */
export function fisheyeLines(focus: TreeNode, budget: number, width: number): Piece[][] {
  const fisheye = new Fisheye(focus, budget, focus.origin === undefined);
  const lines: Piece[][] = [fisheye.top.origin ? [{ text: '… ', role: 'hidden' }] : []];
  layOut(fisheye.item(fisheye.top), lines, width);
  return lines;
}

/** One line, as Lisp would print it if it is short. */
export function briefText(view: MachineView, word: Word, budget: number = BRIEF_BUDGET): string {
  const { root } = new ObjectTree(view, word, true);
  const pieces = flat(new Fisheye(root, budget, false).item(root));
  return pieces.map((piece) => piece.text).join('');
}
