; triangle-areas, case 1, model linear
; Is there a solution?
(set-logic QF_LIA)
(declare-const x3 Int)
(declare-const y3 Int)
(assert (>= x3 0))
(assert (<= x3 3))
(assert (>= y3 0))
(assert (<= y3 3))
(assert (= (+ (* (- 1) x3) (* 4 y3)) 7))
(check-sat)
