;;; Mailboxes. One that has mail has no receivers waiting, and the other way round.

(byte-code make-mailbox (locals mailbox queue)
  (set allocate:area (area-of category.buddies))
  (& (set allocate:size mailbox.words) (call allocate))
  (set mailbox allocate:object)
  (set queue (+ mailbox mailbox.receivers))
  (write-cell queue queue queue)
  (write-cell (+ mailbox mailbox.mail) empty 0)
  (write-cell (+ mailbox mailbox.spare) 0 0)
  (give (as type.send-port mailbox)))

(byte-code send-mail (locals mailbox queue cell last)
  (& (set mailbox (stack 0)) (require (stack 0) type.send-port wrong))
  (& (set queue (+ mailbox mailbox.receivers)) (read (+ mailbox mailbox.receivers)))
  (when (/= first queue)
    (set deliver:process (- first process.link))
    (& (set deliver:word acc) (call deliver))
    (& (set sp (+ sp 1)) (dispatch)))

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

;; No barrier: the store only skips a cell whose cdr stays as it is.
(byte-code receive-mail
  (& (read (+ acc mailbox.mail)) (require acc type.receive-port wrong))
  (set wait:queue (untraced (+ acc mailbox.receivers)))
  (& (read first) (require first type.cons wait))
  (write (+ acc mailbox.mail) cdr)
  (give car)

  wrong
  (reject acc type.receive-port))
