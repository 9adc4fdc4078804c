;;; Mailboxes. One that has mail has no receivers waiting, and the other way round.

(byte-code make-mailbox (locals mailbox queue)
  (before-allocation)
  (set allocate:area (area-of category.buddies))
  (& (set allocate:size mailbox.words) (call allocate))
  (set mailbox allocate:object)
  (set queue (+ mailbox mailbox.receivers))
  (write-cell queue queue queue)
  (write-cell (+ mailbox mailbox.mail) empty 0)
  (write-cell (+ mailbox mailbox.spare) 0 0)
  (give (as type.send-port mailbox)))

;; With `mail.signal`, mail that nobody is waiting for is dropped, and the result is `absent`.
(byte-code send-mail (locals mailbox queue cell last)
  (before-allocation)
  (& (set mailbox (stack 0)) (require (stack 0) type.send-port wrong))
  (& (set queue (+ mailbox mailbox.receivers)) (read (+ mailbox mailbox.receivers)))
  (goto-if (/= first queue) hand-over-mail)
  (when (= operand mail.signal)
    (& (set sp (+ sp 1)) (goto would-hang)))
  (need-cell)
  (read (+ mailbox mailbox.mail))
  (new-cell cell acc empty)
  (set last (untraced cell))
  (if (type? first type.nil)
    (write-cell (+ mailbox mailbox.mail) cell last)
    (block
      (set queue second)
      (write (+ queue cell.cdr) cell)
      (write (+ mailbox mailbox.last) last)))
  (barrier cell)
  (& (set sp (+ sp 1)) (dispatch))

  wrong
  (reject pop type.send-port))

;; Takes the link of the first receiver in `first`.
(routine hand-over-mail
  (set deliver:process (- first process.link))
  (& (set deliver:word acc) (call deliver))
  (& (set sp (+ sp 1)) (dispatch)))

;; Puts back, as the oldest, mail that an eventbox took for a process that no longer wants it.
(byte-code return-mail (locals mailbox queue cell rest)
  (set mailbox (stack 0))
  (& (set queue (+ mailbox mailbox.receivers)) (read (+ mailbox mailbox.receivers)))
  (goto-if (/= first queue) hand-over-mail)
  (need-cell)
  (read (+ mailbox mailbox.mail))
  (set rest first)
  (new-cell cell acc rest)
  (before-store (+ mailbox mailbox.mail))
  (write (+ mailbox mailbox.mail) cell)
  (when (type? rest type.nil)
    (write (+ mailbox mailbox.last) (untraced cell)))
  (barrier cell)
  (& (set sp (+ sp 1)) (dispatch)))

;; Takes the oldest mail into `first`, given the list.
;; No barrier after it: the store only skips a cell whose cdr stays as it is.
(macro take-mail (port list)
  (before-store (+ port mailbox.mail))
  (read list)
  (write (+ port mailbox.mail) cdr))

(byte-code receive-mail (locals mail)
  (& (read (+ acc mailbox.mail)) (require acc type.receive-port wrong))
  (set wait:queue (untraced (+ acc mailbox.receivers)))
  (goto-if (immediate? first) none)
  (& (set mail first) (call before-taking))
  (take-mail acc mail)
  (give car)
  none
  (goto-if (= operand patience.hang) wait)
  (unless-patient would-hang)
  (goto wait)
  wrong
  (reject acc type.receive-port))
