;;; `aref` and `char`. Simple vectors and strings go to their own instructions, and the rest to TAO.

(byte-code element-ref
  (goto-if (type? (stack 0) type.vector) op-vector-ref)
  (goto-if (type? (stack 0) type.string) op-string-ref)
  (generic hook.element-ref))

(byte-code character-ref
  (goto-if (not (type? (stack 0) type.array)) op-string-ref)
  (generic hook.element-ref))

(byte-code element-set
  (goto-if (type? (stack 1) type.vector) op-vector-set)
  (goto-if (type? (stack 1) type.string) op-string-set)
  (push acc)
  (replace-with hook.element-set 3))

(byte-code character-set
  (goto-if (not (type? (stack 1) type.array)) op-string-set)
  (goto op-element-set))
