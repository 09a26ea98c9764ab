; expect: unsat
; One loop fills an array, the next copies it, and the last cell of the copy is read.
(set-logic HORN)
(declare-fun Fill ((Array Int Int) Int) Bool)
(declare-fun Copy ((Array Int Int) (Array Int Int) Int) Bool)
(assert (forall ((a (Array Int Int))) (Fill a 0)))
(assert (forall ((a (Array Int Int)) (i Int)) (=> (and (Fill a i) (< i 500)) (Fill (store a i (* 2 i)) (+ i 1)))))
(assert (forall ((a (Array Int Int)) (b (Array Int Int))) (=> (Fill a 500) (Copy a b 0))))
(assert (forall ((a (Array Int Int)) (b (Array Int Int)) (i Int))
  (=> (and (Copy a b i) (< i 500)) (Copy a (store b i (select a i)) (+ i 1)))))
(assert (forall ((a (Array Int Int)) (b (Array Int Int))) (=> (and (Copy a b 500) (= (select b 499) 998)) false)))
(check-sat)
