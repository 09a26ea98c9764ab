; expect: sat
; The model's table holds integers, though an array of bit-vectors has the same sort in the solver.
(set-logic HORN)
(declare-fun p (Int Int) Bool)
(define-const k (Array Int Int) (store (store ((as const (Array Int Int)) 0) 1 100) 2 200))
(assert (forall ((m (Array Int (_ BitVec 2))) (x Int) (y Int)) (=> (and (= (select m 0) #b01) (= y (select k x))) (p x y))))
(assert (forall ((x Int) (y Int)) (=> (p x y) (= y (select k x)))))
(check-sat)
