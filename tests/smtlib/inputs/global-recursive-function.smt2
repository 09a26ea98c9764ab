; expect: unsat|unknown
; The definition outlasts its frame, and still binds the function.
(set-option :global-declarations true)
(push)
(define-fun-rec f ((x Int)) Int 1)
(pop)
(declare-const c Int)
(assert (= (f c) 2))
(check-sat)
