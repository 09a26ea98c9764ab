; expect: unsat
; The guard i <= size lets the index run one past the end of an array of three cells.
(set-logic HORN)
(declare-fun loop (Int Int) Bool)
(assert (forall ((i Int) (size Int)) (=> (and (= i 0) (= size 3)) (loop i size))))
(assert (forall ((i Int) (size Int) (j Int)) (=> (and (loop i size) (<= i size) (= j (+ i 1))) (loop j size))))
(assert (forall ((i Int) (size Int)) (=> (and (loop i size) (<= i size) (>= i size)) false)))
(check-sat)
