; expect: sat
; A counter that stops at n never passes it.
(set-logic HORN)
(declare-fun loop (Int Int) Bool)
(assert (forall ((i Int) (n Int)) (=> (and (= i 0) (>= n 0)) (loop i n))))
(assert (forall ((i Int) (n Int) (j Int)) (=> (and (loop i n) (< i n) (= j (+ i 1))) (loop j n))))
(assert (forall ((i Int) (n Int)) (=> (and (loop i n) (> i n)) false)))
(check-sat)
