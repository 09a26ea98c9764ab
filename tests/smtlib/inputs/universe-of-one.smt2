; expect: sat|unknown sat|unknown
; An uninterpreted sort may have one element, so no counterexample may need two.
(declare-sort U 0)
(declare-fun p (U) Bool)
(push)
(assert (forall ((x U) (y U)) (= x y)))
(check-sat)
(pop)
(assert (forall ((x U) (y U)) (=> (and (p x) (p y) (distinct x y)) false)))
(assert (forall ((x U)) (p x)))
(check-sat)
