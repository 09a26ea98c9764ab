(declare-fun P (Int Bool) Bool)
(declare-fun done () Bool)
;witness
unsat
(derivation (1 (P (- 1) true))
  (repeat i 100 (repeat j (+ i 1) (2 (P (+ j (/ (* i (- i 1)) 2)) false))))
  (3 done) (4 false))
