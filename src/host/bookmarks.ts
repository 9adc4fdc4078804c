/** Moments of a session, the host's side included, to which it can go back again and again. */

import { type Checkpoint, Checkpoints } from './checkpoints.js';
import { type HostState, hostStateOf, restoreHostState } from './host-state.js';
import type { Session } from './session.js';

interface Extra {
  readonly host: HostState;
  readonly answers: number;
}

export type Bookmark = Checkpoint<Extra>;

export class Bookmarks {
  private readonly checkpoints: Checkpoints<Extra>;

  constructor(private readonly session: Session) {
    this.checkpoints = new Checkpoints(session.machine.state, Infinity);
  }

  /** Marks the present. Of the earlier marks, only those that are named can still be used. */
  mark(...kept: readonly Bookmark[]): Bookmark {
    const { checkpoints, session } = this;
    const answers = session.ports.streams.answersGiven;
    const bookmark = checkpoints.take({ host: hostStateOf(session), answers });
    checkpoints.drop((each) => !kept.includes(each));
    return bookmark;
  }

  goBack(bookmark: Bookmark): void {
    const { session } = this;
    this.checkpoints.restore(bookmark);
    restoreHostState(session, bookmark.extra.host);
    session.ports.streams.answersGiven = bookmark.extra.answers;
    session.machine.rewound();
    session.startAuditAfresh();
  }
}
