;;; Shading: marking what a word points to, and leaving it grey, to be traced later. Grey cells go
;;; in the post and grey objects on a list.

(routine shade (locals word count slot)
  (return-if (immediate? word))
  (read word)
  (goto-if (not (type-below? word first-leaf-type)) shade-object)
  (return-if (flag? car))
  (write word (flagged car))
  (assemble-when collector-is-paced
    (note-marks slot word))
  (when (immediate? car)
    (return-if (immediate? cdr)))
  (read variable.post-top)
  (set slot post-entries)
  (& (set count first) (goto-if (>= first slot) dropped))
  (set slot (+ count table.post))
  (write slot (untraced word))
  (& (write variable.post-top (+ count 1)) (return))

  ;; The post is full. The cell is marked, so a pass over this range of addresses will find it.
  dropped
  (probe post-overflow)
  (read variable.dropped-low)
  (when (< word first)
    (write variable.dropped-low (untraced word)))
  (return-if (<= word second))
  (& (write variable.dropped-high (untraced word)) (return)))

(routine forget-dropped (locals beyond)
  (set beyond (shl 1 30))
  (& (write-cell variable.dropped-low beyond 0) (return)))

;; Takes an object in `shade:word` and its header in `first`. The grey list runs through the objects
;; themselves, so it cannot overflow.
(routine shade-object (locals header)
  (return-if (not (same-type? first white)))
  (set header (with-tag-of black first))
  (when (type-below? shade:word first-traced-type)
    (& (write shade:word header) (return)))
  (read variable.grey)
  (write-cell shade:word header first)
  (& (write variable.grey (untraced shade:word)) (return)))
