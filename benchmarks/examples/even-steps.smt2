; expect: sat
; Steps of 4 up and 6 down keep x even. The proof needs divisibility.
(set-logic HORN)
(declare-fun walk (Int) Bool)
(assert (forall ((x Int)) (=> (= x 0) (walk x))))
(assert (forall ((x Int) (y Int)) (=> (and (walk x) (or (= y (+ x 4)) (= y (- x 6)))) (walk y))))
(assert (forall ((x Int)) (=> (and (walk x) (= x 101)) false)))
(check-sat)
