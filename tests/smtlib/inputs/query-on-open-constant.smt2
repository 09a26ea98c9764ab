; expect: unknown
; One value of c reaches the goal and another avoids it, so the system must not be called safe.
(declare-rel Q ())
(declare-const c Int)
(rule (=> (> c 0) Q))
(query Q)
