; expect: unsat
; A 16-bit sum overflows, but only after 4,682 iterations. Acceleration finds this without unrolling them.
(set-logic HORN)
(declare-fun loop (Int Int) Bool)
(assert (forall ((i Int) (sum Int)) (=> (and (= i 0) (= sum 0)) (loop i sum))))
(assert (forall ((i Int) (sum Int) (j Int) (next Int))
  (=> (and (loop i sum) (< i 5000) (= j (+ i 1)) (= next (+ sum 7))) (loop j next))))
(assert (forall ((i Int) (sum Int)) (=> (and (loop i sum) (> sum 32767)) false)))
(check-sat)
