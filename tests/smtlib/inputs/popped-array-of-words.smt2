; expect: sat sat
; The range of the elements of a popped array does not bind an array that is declared later.
(set-logic QF_ABV)
(declare-const x (_ BitVec 8))(declare-const y (_ BitVec 8))
(push)
(declare-const a (Array (_ BitVec 8) (_ BitVec 8)))
(assert (bvult (bvadd (bvadd x (select a #x00)) (bvsub y (select a #x00))) #x05))
(check-sat)
(pop)
(declare-const b (Array (_ BitVec 8) (_ BitVec 16)))
(assert (= (select b #x00) #x1000))
(assert (bvult (bvadd x y) #x05))
(check-sat)
