; expect: sat
; One loop puts two items into a buffer for each request, and a second takes them out again.
(set-logic HORN)
(declare-fun fill (Int Int) Bool)
(declare-fun drain (Int Int) Bool)
(assert (forall ((requests Int) (items Int)) (=> (and (= requests 0) (= items 0)) (fill requests items))))
(assert (forall ((requests Int) (items Int) (r Int) (i Int))
  (=> (and (fill requests items) (= r (+ requests 1)) (= i (+ items 2))) (fill r i))))
(assert (forall ((requests Int) (items Int)) (=> (fill requests items) (drain requests items))))
(assert (forall ((requests Int) (items Int) (r Int) (i Int))
  (=> (and (drain requests items) (> requests 0) (= r (- requests 1)) (= i (- items 2))) (drain r i))))
(assert (forall ((requests Int) (items Int)) (=> (and (drain requests items) (< items 0)) false)))
(check-sat)
