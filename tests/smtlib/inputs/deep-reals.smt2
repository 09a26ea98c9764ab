; expect: unsat
; The level rises by a quarter, so the error is four million steps away.
(set-logic HORN)
(declare-fun Level (Real Real) Bool)
(assert (Level 0.0 0.5))
(assert (forall ((x Real) (y Real)) (=> (and (Level x y) (< x 1000000.0)) (Level (+ x 0.25) (- y 1.5)))))
(assert (forall ((x Real) (y Real)) (=> (and (Level x y) (>= x 1000000.0) (< y 0.0)) false)))
(check-sat)
