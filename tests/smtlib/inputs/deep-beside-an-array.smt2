; expect: unsat
; The loop may write to the array, and need not, so it can be accelerated. Its step is a product of two variables.
(set-logic HORN)
(declare-fun P ((Array Int Int) Int Int Int) Bool)
(assert (forall ((a (Array Int Int)) (k Int)) (P a k 0 0)))
(assert (forall ((a (Array Int Int)) (k Int) (n Int) (m Int) (v Int) (three Int))
  (=> (and (P a k n m) (>= v 0) (= three 3) (= m (* three n)))
      (P (store a k (+ (select a k) v)) k (+ n 1) (+ m 3)))))
(assert (forall ((a (Array Int Int)) (k Int) (n Int) (m Int)) (=> (and (P a k n m) (= n 1000000) (> (select a k) 0)) false)))
(check-sat)
