(declare-fun P (Int Bool) Bool)
(declare-fun done () Bool)
(check-sat)
;witness
sat
((define-fun even ((x Int)) Bool (exists ((h Int)) (= x (* 2 h))))
 (define-fun P ((x Int) (b Bool)) Bool (not (and b (even x))))
 (define-fun done () Bool false))
